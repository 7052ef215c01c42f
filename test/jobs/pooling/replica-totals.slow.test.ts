import { mean } from 'd3-array';
import { lastValueFrom } from 'rxjs';
import { autocorrelation, derive, given, rate, sweep, timeAverage, velocity, waitingTimes, windowed } from 'tracerflow';
import { expect, test } from 'vitest';
import { jointChance } from '../../../bench/honesty/exact/evolution.js';
import { latticeSystem } from '../../../bench/honesty/lattice/systems.js';
import { expectAgreement } from '../../helpers.js';

test('many short replicas keep none of the bias of one', async () => {
  const params = { length: 10, particles: 4, p: 1.5, q: 0.5, epsilon: 0.2 };
  const { chain } = latticeSystem('ring', params);
  const blocked = ({ bath }) => bath.includes(1);
  const [share, speed] = [chain.mean({ held: blocked }), chain.mean({ added: ({ step }) => step })];
  const ahead = (state) => state.occupied(1);
  const hopsOn = (event) => event.kind === 'hop' && event.particle === 0 && event.dx > 0;
  const measurements = {
    lags: autocorrelation(ahead, { min: 1, max: 4 }),
    inverse: derive({ v: velocity() }, ({ v }) => 1 / v),
    free: given((state) => !ahead(state), rate(hopsOn)),
    windows: windowed(
      { span: 20 },
      derive({ n: timeAverage(ahead) }, ({ n }) => n * n),
    ),
  };
  const settings = { seed: 1, time: 330, warmUp: 30, replicas: 1000, workers: 1 };
  const pooled = (await lastValueFrom(sweep({ model: 'ssep1d', params, measurements }, settings))).measurements;

  for (const row of pooled.lags)
    expectAgreement(row, jointChance(chain, blocked, row.lag) - share ** 2, { maxError: 6e-4, sigmas: 3 });
  // One window is so short that the mean of its n² would be about 0.035 too high.
  const windowsMean = mean(pooled.windows, ({ value }) => value);
  expect(Math.abs(windowsMean - share ** 2)).toBeLessThan(0.008);
  expectAgreement(pooled.inverse, 1 / speed, { maxError: 0.05, sigmas: 3 });
  expectAgreement(pooled.free, params.p, { maxError: 0.005, sigmas: 3 });
  for (const row of pooled.windows) expectAgreement(row, share ** 2, { maxError: 0.009 });
  const all = [...pooled.lags, pooled.inverse, pooled.free, pooled.windows[0]];
  expect(all.filter(({ converged }) => !converged)).toEqual([]);
});

test('waits that are not far shorter than each replica are doubted, as the long ones are seen too seldom', async () => {
  const params = { length: 5, particles: 0, p: 0, q: 0.02 };
  const measurements = { waits: waitingTimes(() => true, { min: 0, max: 150, bins: 3 }) };
  const waitsIn = async (time, replicas) =>
    (await lastValueFrom(sweep({ model: 'ssep1d', params, measurements }, { seed: 1, time, replicas }))).measurements
      .waits;

  expect((await waitsIn(400, 150)).map(({ converged }) => converged)).toEqual([false, false, false]);
  for (const [bin, row] of (await waitsIn(4e4, 10)).entries()) {
    expect(row.converged).toBe(true);
    expectAgreement(row, Math.exp(-bin) - Math.exp(-bin - 1), { maxError: 0.008 });
  }
});
