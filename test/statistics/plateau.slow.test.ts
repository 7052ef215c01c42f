import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { disks } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { cliJson, expectAgreement, gaussians, scratchFolder } from '../helpers.js';

/** Analyses rows of [movie, time, x]. */
function analyse(rows, measure) {
  const cwd = scratchFolder();
  const lines = rows.map(([movie, time, x]) => `${movie},1,${time},${x},0`);
  writeFileSync(join(cwd, 'track.csv'), ['movie,id,time,x,y', ...lines, ''].join('\n'));
  return cliJson(`analyze track.csv --tracer 1 --measure ${measure}`, { cwd });
}

/** A track of unit time steps, from a function that gives each step. */
function track(movie, frames, step) {
  let x = 0;
  return Array.from({ length: frames }, (_, frame) => {
    x += step();
    return [movie, frame, x];
  });
}

describe('a diffusion constant needs a plateau', () => {
  test('a disk in single file is subdiffusive, with an exponent near ½', async () => {
    const rows = [];
    const source = disks({ length: 100, width: 1.9, particles: 19, force: 0 }, { seed: 1, time: 5e4 });
    await source.forEach((event) => {
      if (event.kind === 'frame') rows.push([0, event.time, event.x[0]]);
    });
    const { measurements, warnings } = analyse(rows, 'diffusion');
    expect(measurements.diffusion).toMatchObject({ converged: false, doubt: 'subdiffusive' });
    expect(measurements.diffusion.exponent).toBeGreaterThan(0.35);
    expect(measurements.diffusion.exponent).toBeLessThan(0.8);
    expect(warnings.join()).toMatch(/exponent 0\.\d+.*still subdiffusive/);
  });

  test('steps that keep their direction for most of the track are superdiffusive', () => {
    const normal = gaussians(1);
    let speed = 0;
    const step = () => {
      speed = 0.998 * speed + normal();
      return speed;
    };
    const { diffusion } = analyse(track(0, 5000, step), 'diffusion').measurements;
    expect(diffusion).toMatchObject({ converged: false, doubt: 'superdiffusive' });
    expect(diffusion.exponent).toBeGreaterThan(1.5);
  });

  test.each([1, 2, 3, 4])('two bound tracers forget more slowly than their formula says: seed %i', (seed) => {
    const system = 'ssep1d --length 12 --particles 5 --p 1.9 --q 0.1 --p-swap 0.1 --q-swap 1.9 --tracers 2';
    const exact = cliJson(`theory ${system} --method exact`).measurements.diffusion.value;
    const { diffusion } = cliJson(`run ${system} --measure diffusion --seed ${seed}`).measurements;
    expectAgreement(diffusion, exact, { maxError: 0.012, sigmas: 3 });
  });

  test('100 Brownian tracks of 30 frames converge', () => {
    const estimates = Array.from({ length: 12 }, (_, seed) => {
      const normal = gaussians(seed);
      const rows = Array.from({ length: 100 }, (_, movie) => track(movie, 30, () => Math.SQRT2 * normal()));
      return analyse(rows.flat(), 'diffusion').measurements.diffusion;
    });
    expect(estimates.filter(({ converged }) => converged).length).toBeGreaterThanOrEqual(11);
    for (const estimate of estimates) expectAgreement(estimate, 1, { maxError: 0.4 });
  });
});

test('one early frame does not set the lags', () => {
  const normal = gaussians(5);
  const rows = track(0, 2000, normal).map(([movie, frame, x]) => [movie, 1000 * frame, x]);
  rows.splice(1, 0, [0, 37, rows[0][2]]);
  const { msd } = analyse(rows, 'msd').measurements;
  expect(msd.slice(0, 3).map(({ lag }) => lag)).toEqual([1000, 2000, 3000]);
  for (const row of msd.slice(0, 3)) expectAgreement(row, row.lag / 1000, { maxError: 0.2 });
});
