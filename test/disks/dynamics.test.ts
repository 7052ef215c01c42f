import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { Code } from '../../src/events/batch.js';
import { disksModel } from '../../src/models/disks.js';
import { createDisksEngine } from '../../src/sources/disks/engine.js';
import { tabulateSpeedMap } from '../../src/sources/disks/speed-map.js';
import { audit, rowsUntil } from './audit.js';

const ROUND_OFF = 1e-8;
const WALLS = ['specular', 'thermal', 'speedmap'];

function expectExact(input, seed, steps) {
  const { faults, seen } = audit(input, seed, steps);
  expect(Object.entries(faults).filter(([, size]) => !(size < ROUND_OFF))).toEqual([]);
  return seen;
}

/** The one singular case, in which the number of impacts grows exponentially with the energy of an encounter. */
const wedges = ({ width, walls, force }) => width === 2 && walls !== 'specular' && Math.abs(force) >= 5;

function fits(input) {
  try {
    return disksModel.parse(input) !== undefined;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

describe('every impact is exact, and none is missed', () => {
  it.each(WALLS)("in the paper's channel, with %s walls", (walls) => {
    const seen = expectExact({ length: 150, particles: 29, force: 2, width: 2.2, walls }, 1, 600);
    expect(seen.collisions).toBeGreaterThan(200);
    expect(seen.walls).toBeGreaterThan(1000);
  });

  it.each([1.01, 1.87, 2, 2.001])('near close packing at width %s', (width) => {
    const spacing = Math.max(0.5, Math.sqrt(Math.max(0, 1 - (width - 1) ** 2)));
    for (const walls of WALLS) {
      const seen = expectExact({ length: 10 * spacing * 1.02, particles: 9, width, force: 3, walls }, 2, 40);
      expect(seen.collisions).toBeGreaterThan(500);
    }
  });

  it.each(WALLS)('for two disks that lap a short box within a step, with %s walls', (walls) => {
    const seen = expectExact({ length: 2.1, width: 3.5, particles: 1, force: 30, dt: 0.5, walls }, 3, 400);
    expect(seen.overtakes).toBeGreaterThan(100);
    expect(seen.crossings).toBeGreaterThan(1000);
  });

  it('for any system that is accepted', () => {
    const system = fc
      .record({
        width: fc.oneof(fc.constantFrom(1.01, 1.87, 2, 2.001), fc.double({ min: 1.01, max: 6, noNaN: true })),
        particles: fc.integer({ min: 0, max: 12 }),
        room: fc.constantFrom(0.25, 0.4, 0.53, 0.7, 1.03, 1.5, 4),
        force: fc.constantFrom(0, 0.2, -5, 100, -1000),
        gamma: fc.constantFrom(0.5, 2, 50),
        step: fc.constantFrom(0.02, 0.2, 1),
        integrator: fc.constantFrom('ou', 'euler'),
        walls: fc.constantFrom(...WALLS),
      })
      .map(({ room, step, ...rest }) => ({
        ...rest,
        length: Math.max(2.01, room * (rest.particles + 1)),
        dt: Math.min(step / rest.gamma, 5 / Math.abs(rest.force)),
      }))
      .filter((input) => fits(input) && !wedges(input));
    fc.assert(
      fc.property(system, fc.nat(), (input, seed) => void expectExact(input, seed, 15)),
      { seed: 1, numRuns: 100 },
    );
  });

  it('in a wide, dense crystal', () => {
    expect(expectExact({ length: 6.3, width: 5.6, particles: 35, force: 10 }, 4, 60).collisions).toBeGreaterThan(500);
  });

  it.each([1.87, 2])('nobody overtakes at width %s, however hard the tracer is driven', (width) => {
    const engine = createDisksEngine(disksModel.parse({ length: 8, particles: 3, width, force: 40 }), 5);
    const codes = rowsUntil(engine, 200).map((row) => row.code);
    expect(codes.filter((code) => code === Code.collision).length).toBeGreaterThan(5000);
    expect(codes).not.toContain(Code.overtake);
  });
});

describe('the engine', () => {
  const small = { length: 12, width: 2.6, particles: 4, force: 2 };

  it.each(WALLS)('gives the same events wherever it is stopped, saved and restored, with %s walls', (walls) => {
    const params = disksModel.parse({ ...small, walls });
    const unbroken = JSON.stringify(rowsUntil(createDisksEngine(params, 6), 400));
    fc.assert(
      fc.property(
        fc.array(fc.double({ min: 0, max: 400, noNaN: true }), { maxLength: 3 }),
        fc.integer({ min: 1, max: 399 }),
        (stops, stop) => {
          let engine = createDisksEngine(params, 6);
          const rows = [...stops, stop, 400]
            .sort((a, b) => a - b)
            .flatMap((limit) => {
              engine = createDisksEngine(params, 6, structuredClone(engine.save()));
              return rowsUntil(engine, limit);
            });
          expect(JSON.stringify(rows) === unbroken).toBe(true);
        },
      ),
      { seed: 1, numRuns: 3 },
    );
  });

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

  it('keeps 10,000 disks apart, and their events in order', () => {
    const params = disksModel.parse({ length: 12_000, particles: 9999 });
    const rows = rowsUntil(createDisksEngine(params, 7), 1);
    expect(rows.every((row, at) => at === 0 || row.time >= rows[at - 1].time)).toBe(true);
    const { x, y } = rows.at(-1);
    const order = [...x.keys()].sort((a, b) => x[a] - x[b]);
    const distance = (a, b) => (b === undefined ? Infinity : Math.hypot(x[a] - x[b], y[a] - y[b]));
    const nearest = Math.min(...order.flatMap((id, at) => [1, 2, 3].map((on) => distance(id, order[at + on]))));
    expect(nearest).toBeGreaterThan(1 - ROUND_OFF);
    expect(nearest).toBeLessThan(1.001);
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
