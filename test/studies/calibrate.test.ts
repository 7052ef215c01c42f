import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { calibrate } from '../../src/studies/calibrate.js';
import { cli, expectAgreement, scratchFolder } from '../helpers.js';

describe('calibrate', () => {
  it('stops at a precision', async () => {
    const precision = { p: 0.01, epsilon: '2%' };
    const { measurements, time } = await calibrate({ width: 2.5, force: 0 }, { seed: 1, precision, pairLength: 6 });
    expectAgreement(measurements.epsilon, 0.25 / (1.5 * Math.PI - 2), { maxError: 0.02 * measurements.epsilon.value });
    expectAgreement(measurements.p, 1, { maxError: 0.01 });
    expect(time).toBeLessThan(1e6);
  });

  it('has epsilon exactly 0 in single file, and warns where the map fails', async () => {
    const { measurements, warnings } = await calibrate({ width: 2, gamma: 10 }, { seed: 1, time: 1000 });
    expect(measurements.epsilon).toEqual({ value: 0, error: 0, converged: true });
    expect(warnings.join('\n')).toMatch(/unreliable.*gamma/);
  });

  it('gives no ring for more disks than sites, and a thin bath to a short box', async () => {
    const dense = await calibrate({ length: 20, particles: 25 }, { seed: 1, time: 1000 });
    expect([dense.lattice, dense.warnings.at(-1)]).toEqual([null, expect.stringMatching(/no equivalent lattice/)]);
    expect((await calibrate({ length: 50 }, { seed: 1, time: 1000 })).params.particles).toBe(5);
  });

  it('gives what it has when it is stopped', async () => {
    const stop = new AbortController();
    const result = await calibrate(
      {},
      { seed: 1, signal: stop.signal, onProgress: (done) => done > 0 && stop.abort() },
    );
    expect(result).toMatchObject({ interrupted: true, lattice: null });
  });

  it.each([
    [{ width: 1 }, {}, /width must be/],
    [{}, { precision: { q: 0.1 } }, /p or epsilon, not for q/],
    [{}, { precision: { epsilon: -1 } }, /precision of epsilon/],
    [{}, { time: 10, warmUp: 20 }, /warmUp must be/],
    [{}, { pairLength: 1 }, /pairLength must be/],
  ])('refuses %o %o', async (params, options, message) => {
    await expect(calibrate(params, options)).rejects.toThrow(message);
  });

  it('labels both estimators and both units of time on the command line', () => {
    const out = join(scratchFolder(), 'map');
    const { status, stdout } = cli(['calibrate', '--width', '2.3', '--time', '2e4', '--seed', '1', '--out', out]);
    expect(status).toBe(0);
    for (const line of [
      /epsilon .*recommended/,
      /printedEpsilon .*printed formula/,
      /^ +ri +\d+ +\d+/m,
      /run ssep1d --length 1000/,
      /± .*lattice time/,
      /± .*raw time/,
    ]) {
      expect(stdout).toMatch(line);
    }
    expect(existsSync(join(out, 'result.json'))).toBe(true);
  });
});
