import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { disksModel } from '../../src/models/disks.js';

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

  // Each is the slowest mode of a walker with the diffusion constant 1/(gamma × drag).
  it.each([
    [{ length: 8, width: 60, particles: 3 }, (2 * 59 ** 2) / Math.PI ** 2],
    [{ length: 10, particles: 0, tracers: [{ trapStiffness: 1 }, { tracerDrag: 50 }] }, (100 * 10 ** 2) / Math.PI ** 2],
  ])('waits for diffusion across a wide channel, and for a slow second tracer: %#', (input, time) => {
    expect(disksModel.relaxationTime(disksModel.parse(input)) / time).toBeCloseTo(1, 1);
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
