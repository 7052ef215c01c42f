import { describe, expect, it } from 'vitest';
import { Code } from '../../../src/events/batch.js';
import { disksModel } from '../../../src/models/disks.js';
import { createDisksEngine } from '../../../src/sources/disks/engine.js';
import { tabulateSpeedMap } from '../../../src/sources/disks/speed-map.js';
import { rowsUntil } from './audit.js';
import { expectExact, WALLS } from './exact-impacts.js';

describe('every impact is exact, and none is missed', () => {
  it.each(WALLS)("in the paper's channel, with %s walls", (walls) => {
    const seen = expectExact({ length: 150, particles: 29, force: 2, width: 2.2, walls }, 1, 600);
    expect(seen.collisions).toBeGreaterThan(200);
    expect(seen.walls).toBeGreaterThan(1000);
  });

  it.each(WALLS)('for two disks that lap a short box within a step, with %s walls', (walls) => {
    const seen = expectExact({ length: 2.1, width: 3.5, particles: 1, force: 30, dt: 0.5, walls }, 3, 400);
    expect(seen.overtakes).toBeGreaterThan(100);
    expect(seen.crossings).toBeGreaterThan(1000);
  });

  it('in a wide, dense crystal', () => {
    expect(expectExact({ length: 6.3, width: 5.6, particles: 35, force: 10 }, 4, 60).collisions).toBeGreaterThan(500);
  });
});

describe('the engine', () => {
  const small = { length: 12, width: 2.6, particles: 4, force: 2 };

  it('stops at the last whole step, forgiving round-off', () => {
    const engine = createDisksEngine(disksModel.parse(small), 1);
    for (const [limit, steps] of [
      [0.09, 0],
      [0.3, 3],
      [0.79, 7],
      [0.5, 7],
      [4.3, 43],
    ]) {
      rowsUntil(engine, limit);
      expect(engine.time).toBe(steps * 0.1);
    }
  });

  it('keeps its clock, its count and its frames past 2^32', () => {
    const params = disksModel.parse(small);
    const [steps, events] = [2 ** 32 - 20, 2 ** 32 - 5];
    const engine = createDisksEngine(params, 1, { ...createDisksEngine(params, 1).save(), steps, events });
    const rows = rowsUntil(engine, (steps + 40) * 0.1);
    expect(rows.map((row) => row.index)).toEqual(rows.map((_, row) => events + row));
    expect(engine.events).toBeGreaterThan(2 ** 32);
    const frames = rows.filter((row) => row.code === Code.frame);
    expect(frames.map((row) => row.time)).toEqual([4, 14, 24, 34].map((later) => (steps + later) * 0.1));
  });

  it('says so when a step has more impacts than it can hold', () => {
    const engine = createDisksEngine({ ...disksModel.parse(small), width: 1 + 1e-9 }, 1);
    expect(() => engine.advance(1)).toThrow(/too many impacts.*dt/);
  });

  it('says so when cooling walls let two disks wedge at width 2', () => {
    const params = disksModel.parse({ length: 3, width: 2, particles: 1, force: 1000, walls: 'thermal' });
    expect(() => rowsUntil(createDisksEngine(params, 1), 10)).toThrow(/wedged/);
  });
});

describe('the thermostat', () => {
  it('kicks with independent unit normals', () => {
    // With γ dt = 100 a velocity forgets its past, so each frame holds the bare kicks.
    const params = disksModel.parse({
      length: 1e6,
      width: 100,
      particles: 999,
      force: 0,
      gamma: 1000,
      dt: 0.1,
      frameInterval: 0.1,
    });
    const frames = rowsUntil(createDisksEngine(params, 8), 100).filter((row) => row.code === Code.frame);
    const moments = [
      [(u) => u, 0, 1],
      [(u) => u ** 2, 1, 2],
      [(_, v) => v ** 2, 1, 2],
      [(u) => u ** 3, 0, 15],
      [(_, v) => v ** 4, 3, 96],
      [(u) => Number(Math.abs(u) > 3), 0.0026998, 0.0027],
      [(u, v) => u * v, 0, 1],
      [(u, v) => (u * v) ** 2, 1, 8],
      [(u, _, next) => u * next, 0, 1],
      [(u, _, next) => (u * next) ** 2, 1, 12],
    ];
    for (const [moment, mean, variance] of moments) {
      let total = 0;
      for (const { vx, vy } of frames)
        for (let id = 0; id < 1000; id++) total += moment(vx[id], vy[id], vx[(id + 1) % 1000]);
      expect(Math.abs(total / 1e6 - mean), String(moment)).toBeLessThan(4 * Math.sqrt(variance / 1e6));
    }
  });

  it('has a speed map that swaps the tails of the speeds that reach a wall', () => {
    const below = (speed) => {
      let sum = 0;
      for (let at = 0.5; at < 20_000; at++)
        sum += ((at * speed) / 20_000) ** 2 * Math.exp(-(((at * speed) / 20_000) ** 2) / 2);
      return (Math.sqrt(2 / Math.PI) * sum * speed) / 20_000;
    };
    const table = tabulateSpeedMap(-2, 0.5, 8);
    for (let knot = 0; knot < 8; knot++) {
      expect(below(Math.exp(table[2 * knot])) + below(Math.exp(knot / 2 - 2))).toBeCloseTo(1, 8);
    }
  });

  it('applies that map at the wall, and mirrors the direction', () => {
    const params = disksModel.parse({ particles: 0, width: 1.5, walls: 'speedmap', frameInterval: 0.1 });
    const rows = rowsUntil(createDisksEngine(params, 9), 200);
    const hits = rows.filter((row, at) => row.code === Code.wall && rows[at - 1]?.code === Code.frame);
    expect(hits.length).toBeGreaterThan(200);
    for (const { index, px, py } of hits) {
      const [vx, vy] = [rows[index - 1].vx[0], rows[index - 1].vy[0]];
      const scale = Math.exp(tabulateSpeedMap(Math.log(Math.hypot(vx, vy)), 1, 1)[0]) / Math.hypot(vx, vy);
      expect(Math.hypot(vx + px - scale * vx, vy + py + scale * vy)).toBeLessThan(1e-8);
    }
  });
});
