// Where one feature meets another.
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import {
  autocorrelation,
  defineMeasurement,
  definePipeline,
  density,
  derive,
  diffusion,
  disks,
  gap,
  given,
  measure,
  msd,
  record,
  replay,
  ssep1d,
  sweep,
  velocities,
  velocity,
  warmUp,
  windowed,
} from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { expectAgreement, scratchFolder } from '../helpers.js';
import { measured, range, table } from '../sources/trajectory/helpers.js';

const params = { length: 10, particles: 4 };
const ring = ssep1d(params, { seed: 1, time: 1000 });
const run = (source, measurements) => lastValueFrom(source.pipe(measure(measurements)));

test('windows say when they are thinned, sharpened, or could not be', async () => {
  const { captions, sharpened, notices } = await run(ring, {
    thinned: windowed({ span: 10, rows: 10 }, velocity()),
    sharp: windowed({ span: 500 }, velocity({ sharpen: true })),
    other: windowed({ span: 500 }, velocity({ sharpen: true, particle: 1 })),
  });
  expect(captions.thinned.label).toBe('tracer velocity in windows of 10, one in 16 of them');
  expect(sharpened).toEqual(['sharp']);
  expect(notices).toEqual(['other: not sharpened, as particle 1 is not the tracer']);
});

test('a formula may give several numbers under the name value', async () => {
  const parts = { v: velocity(), d: diffusion() };
  const { measurements } = await run(ring, {
    odd: derive(parts, ({ v, d }) => ({ first: { value: [v, v] }, last: d })),
    plain: derive(parts, (values) => ({ ...values })),
  });
  const { v, d } = measurements.plain;
  expect(measurements.odd).toEqual({ first: { value: [v, v] }, last: d });
});

test('lags begin at one frame if min is shorter, and max cannot be below min', async () => {
  const height = ({ y, tracer }) => y[tracer];
  const { measurements } = await run(disks({ length: 12, particles: 1 }, { seed: 1, time: 300 }), {
    usual: msd(),
    fine: msd({ min: 0.01 }),
    third: msd({ min: 0.3 }),
    heights: autocorrelation(height, { min: 0.01 }),
  });
  for (const rows of Object.values(measurements)) expect(rows.map(({ lag }) => lag)).toEqual([1, 2, 3, 4, 6, 8]);
  expect(measurements.fine).toEqual(measurements.usual);
  await expect(run(ring, { spread: msd({ min: 10, max: 1 }) })).rejects.toThrow(/max .* at least min, 10/);
});

test('each profile of disks has its theory in its own bins', async () => {
  const pair = { length: 6, width: 2.6, particles: 0, tracers: 2 };
  const measurements = { density: density({ bins: 12 }), gap: gap({ bins: 3 }) };
  const pipeline = definePipeline({ model: 'disks', params: pair, measurements });
  const { theory } = await lastValueFrom(sweep(pipeline, { seed: 1, time: 20 }));
  expect(theory.measurements.gap).toEqual(predict('disks', pair, { bins: 3 }).measurements.gap);
});

test('many short replicas of a curved formula keep none of a short run’s bias', async () => {
  const parts = { v: velocity(), d: diffusion() };
  const measurements = {
    curved: derive(parts, ({ v, d }) => v / d),
    straight: derive(parts, ({ v }) => 2 * v),
    blocked: given((state) => state.occupied(1), density()),
  };
  const pipeline = definePipeline({ model: 'ssep1d', params, measurements });
  const pooled = (await lastValueFrom(sweep(pipeline, { seed: 1, time: 5000, replicas: 40 }))).measurements;
  const exact = predict('ssep1d', params, { method: 'exact' }).measurements;
  expectAgreement(pooled.curved, exact.velocity.value / exact.diffusion.value, { maxError: 0.05 });
  expect(pooled.curved.converged).toBe(true);
  expectAgreement(pooled.straight, 2 * predict('ssep1d', params).measurements.velocity.value, { maxError: 0.01 });
  expect(pooled.straight.converged).toBe(true);
  expect(pooled.blocked.filter(({ x, converged }) => x !== 1 && !converged)).toEqual([]);
});

test("the mean of pooled tracers does not pass for the first one's own", async () => {
  const film = table(range(20).flatMap((frame) => [1, 3].map((speed, id) => [frame, id, 100 * id + speed * frame])));
  for (const own of [velocities(), velocity({ particle: 0 }), windowed({ span: 5 }, msd({ particle: 1 }))])
    await expect(measured(film, { tracer: [0, 1] }, { own })).rejects.toThrow(/cannot tell pooled tracers apart/);
  const { other } = await measured(film, { tracer: 0 }, { other: velocity({ particle: 1 }) });
  expect(other.value).toBeCloseTo(3, 12);
});

test("a user's estimate for a part of the run cannot read a state that has seen all of it", async () => {
  const forward = (result) =>
    defineMeasurement({
      start: () => ({ all: 0, forward: 0 }),
      step: (sums, { dx }) => ({ all: sums.all + 1, forward: sums.forward + Number(dx > 0) }),
      totals: (sums) => sums,
      result,
    });
  const unsound = forward(({ all }, { estimate, duration }) => estimate((rates) => (rates.forward * duration) / all));
  const sound = forward(({ all }, { ratio }) => ({ all, share: ratio('forward', 'all') }));
  for (const around of [
    (inner) => windowed({ span: 500 }, inner),
    (inner) => given(({ occupied }) => occupied(1), inner),
  ]) {
    await expect(run(ring, { part: around(unsound) })).rejects.toThrow(/cannot make an estimate from its state/);
    expect(Object.keys((await run(ring, { part: around(sound) })).measurements.part)).toEqual(['share']);
  }
});

test('a log of the tracer alone says why it cannot follow a disk of the bath', async () => {
  const path = join(scratchFolder(), 'run.log');
  await lastValueFrom(
    disks({ length: 12, particles: 3 }, { seed: 1, time: 5 }).pipe(record(path, { tracerOnly: true })),
  );
  const following = run(replay(path).pipe(warmUp(2)), { other: velocity({ particle: 2 }) });
  await expect(following).rejects.toThrow(/other needs the bath's events/);
});
