import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/errors.js';
import { Code } from '../../../src/events/batch.js';
import { disksModel } from '../../../src/models/disks.js';
import { createDisksEngine } from '../../../src/sources/disks/engine.js';
import { rowsUntil } from './audit.js';
import { expectExact, ROUND_OFF, WALLS } from './exact-impacts.js';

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
  it.each([1.01, 1.87, 2, 2.001])('near close packing at width %s', (width) => {
    const spacing = Math.max(0.5, Math.sqrt(Math.max(0, 1 - (width - 1) ** 2)));
    for (const walls of WALLS) {
      const seen = expectExact({ length: 10 * spacing * 1.02, particles: 9, width, force: 3, walls }, 2, 40);
      expect(seen.collisions).toBeGreaterThan(500);
    }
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
});
