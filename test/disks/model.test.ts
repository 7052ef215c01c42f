import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { disksModel } from '../../src/models/disks.js';
import { loosestPacking } from '../../src/models/packing.js';

const warningsOf = (input) => disksModel.warnings(disksModel.parse(input));

describe('the parameters of disks', () => {
  it.each([
    [{ width: 1 }, /width must be a number above 1/],
    [{ gamma: 0 }, /gamma must be a number above 0/],
    [{ gamma: -1 }, /gamma must be/],
    [{ integrator: 'euler', dt: 1 }, /dt must be below 2\/gamma = 1.*unstable/],
    [{ length: 100, width: 1.0001, particles: 100 }, /do not fit.*98 particles do/],
    [{ length: 40, width: 1.6, particles: 49 }, /do not fit.*48 particles do/],
    [{ length: 10, width: 10, particles: 200 }, /do not fit/],
    [{ width: 1.000001, dt: 0.1 }, /dt must be at most .* too many impacts/],
    [{ width: 1 + 1e-14 }, /too often to be followed/],
  ])('refuses %o', (input, message) => {
    expect(() => disksModel.parse(input)).toThrow(InputError);
    expect(() => disksModel.parse(input)).toThrow(message);
  });

  it.each([
    [{}, 0.1],
    [{ gamma: 20 }, 0.01],
    [{ gamma: 0.5 }, 0.4],
    [{ gamma: 0.01 }, 0.5],
    [{ integrator: 'euler' }, 0.01],
    [{ force: -10 }, 0.02],
  ])('chooses a step that draws no warning for %o', (input, dt) => {
    expect(disksModel.parse(input).dt).toBe(dt);
    expect(warningsOf(input)).toEqual([]);
  });

  it.each([
    [{ dt: 0.2 }, /too coarse.*at or below 0.1/],
    [{ integrator: 'euler', dt: 0.1 }, /too coarse.*at or below 0.01/],
    [{ force: 10, dt: 0.1 }, /too coarse/],
    [{ walls: 'speedmap' }, /unconfirmed reconstruction/],
    [{ width: 1.0001 }, /will be slow/],
  ])('warns of %o', (input, message) => {
    expect(warningsOf(input)).toEqual([expect.stringMatching(message)]);
  });

  it("counts the bath's longest wave in the relaxation time, however easy it is to overtake", () => {
    const params = disksModel.parse({ length: 200, width: 4, particles: 19, force: 0 });
    expect(disksModel.relaxationTime(params)).toBeGreaterThan((2 * 200 ** 2) / (8 * Math.PI ** 2));
  });

  it('leaves parsed parameters as they are', () => {
    const positive = (min, max) => fc.double({ min, max, noNaN: true });
    const input = fc.record(
      {
        width: positive(1.00001, 5),
        gamma: positive(0.01, 1e4),
        force: positive(-50, 50),
        frameInterval: positive(1e-9, 1e12),
      },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(input, (given) => {
        const params = disksModel.parse({ ...given });
        expect(disksModel.parse(params)).toEqual(params);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('the starting arrangement', () => {
  it('keeps the spacing that it promises, between the walls and in order of x', () => {
    const tenths = (min, max) => fc.integer({ min, max }).map((value) => value / 10);
    const boxes = fc.record({ length: tenths(21, 300), width: tenths(11, 70), count: fc.integer({ min: 1, max: 40 }) });
    fc.assert(
      fc.property(boxes, (box) => {
        const { spacing, place } = loosestPacking(box);
        fc.pre(spacing >= 1);
        const centres = Array.from({ length: box.count }, (_, id) => place(id));
        const distances = centres.flatMap(([x, y], id) =>
          centres.slice(0, id).map(([u, v]) => Math.hypot(Math.min(x - u, box.length - x + u), y - v)),
        );
        expect(Math.min(...distances)).toBeGreaterThan(spacing - 1e-12);
        expect(Math.max(...centres.map(([, y]) => Math.abs(y)))).toBeLessThanOrEqual((box.width - 1) / 2);
        expect(centres.every(([x], id) => x >= (centres[id - 1]?.[0] ?? 0) && x < box.length)).toBe(true);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it.each([10, 11])('comes within 0.3 percent of the closest packing of %s disks in a narrow channel', (count) => {
    const step = Math.sqrt(1 - 0.6 ** 2);
    const closest = count % 2 === 0 ? count * step : (count - 1) * step + 1;
    const parse = (length) => () => disksModel.parse({ length, width: 1.6, particles: count - 1 });
    expect(parse(closest * 1.003)).not.toThrow();
    expect(parse(closest)).toThrow(/do not fit/);
  });
});
