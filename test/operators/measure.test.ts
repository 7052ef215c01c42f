import fc from 'fast-check';
import { EMPTY, filter, finalize, firstValueFrom, from, lastValueFrom, map, takeWhile, tap, throwError } from 'rxjs';
import * as flow from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { collect, expectAgreement } from '../helpers.js';
import { anyLattice, walk } from '../sources/lattice/systems.js';

const {
  defineMeasurement,
  density,
  histogram,
  measure,
  rate,
  ssep1d,
  timeAverage,
  tracerPath,
  untilPrecision,
  velocity,
  warmUp,
} = flow;

const small = (time, seed = 1) => ssep1d({ length: 12, particles: 5, epsilon: 0.3 }, { seed, time });

const forwardShare = defineMeasurement({
  start: () => ({ forward: 0, all: 0 }),
  step(sums, event) {
    if (event.kind !== 'hop' || event.particle !== 0) return;
    sums.all++;
    if (event.dx > 0) sums.forward++;
  },
  totals: (sums) => sums,
  result: (_, statistics) => ({
    ratio: statistics.ratio('forward', 'all'),
    jackknife: statistics.estimate((rates) => rates.forward / rates.all),
  }),
});

const everything = {
  velocity: velocity(),
  diffusion: flow.diffusion(),
  density: density(),
  bathCurrent: flow.bathCurrent(),
  totalCurrent: flow.totalCurrent(),
  path: tracerPath({ points: 10 }),
  swaps: rate((event) => event.kind === 'exchange'),
  blocked: timeAverage((state) => state.occupied(1)),
  steps: histogram((event) => event.dx, { min: -1.5, max: 1.5, bins: 3 }),
  crowd: histogram(({ occupied }) => Number(occupied(1)) + Number(occupied(-1)), {
    min: -0.5,
    max: 2.5,
    bins: 3,
    over: 'time',
  }),
  forwardShare,
};

test('measurements equal a direct sum over the events', async () => {
  const property = fc.asyncProperty(anyLattice, async ({ params, source }) => {
    const { length, width = 1, tracerRow = 1, probeColumn } = params;
    const run = source({ seed: 3, time: 25 }).pipe(warmUp(5));
    const sums = { tracer: 0, bath: 0, pair: 0, probe: 0 };
    const dwell = new Map();
    walk(await collect(run), ({ x, y }, duration, event) => {
      const sites = x.slice(1).map((column, id) => `${(column - x[0] + length) % length} ${y[id + 1] - tracerRow}`);
      for (const site of sites) dwell.set(site, (dwell.get(site) ?? 0) + duration);
      if (sites.includes('1 0') && !sites.includes(`${length - 1} 1`)) sums.pair += duration;
      if (y.includes(width + 1)) sums.probe += duration;
      if (event.kind === 'exchange' || event.particle === 0) sums.tracer += event.dx;
      if (event.particle > 0) sums.bath += event.kind === 'exchange' ? -event.dx : event.dx;
    });
    const pair = timeAverage((state) => state.occupied(1) && !state.occupied(-1, 1));
    const { measurements } = await lastValueFrom(
      run.pipe(measure({ ...everything, pair, ...(probeColumn && { wall: flow.wallDensity() }) })),
    );
    expect(measurements.velocity.value).toBeCloseTo(sums.tracer / 20, 10);
    expect(measurements.bathCurrent.value).toBeCloseTo(sums.bath / 20 / length, 10);
    expect(measurements.totalCurrent.value).toBeCloseTo((sums.bath + sums.tracer) / 20 / length, 10);
    expect(measurements.pair.value).toBeCloseTo(sums.pair / 20, 10);
    expect(measurements.wall?.value ?? 0).toBeCloseTo(sums.probe / 20, 10);
    expect(measurements.density).toHaveLength(length * width - 1);
    for (const { x, y = 0, value } of measurements.density) {
      expect(x > -length / 2 && x <= length / 2).toBe(true);
      expect(value).toBeCloseTo((dwell.get(`${(x + length) % length} ${y}`) ?? 0) / 20, 10);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 120 });
});

describe('the two lanes', () => {
  test('give the same bits, wherever the plain operator stands', async () => {
    const property = fc.asyncProperty(anyLattice, async ({ source }) => {
      const run = source({ seed: 4, time: 400 });
      const fast = await lastValueFrom(run.pipe(warmUp(10), measure(everything)));
      expect(
        await lastValueFrom(
          run.pipe(
            tap(() => undefined),
            warmUp(10),
            measure(everything),
          ),
        ),
      ).toEqual(fast);
      expect(await lastValueFrom(from(await collect(run.pipe(warmUp(10)))).pipe(measure(everything)))).toEqual(fast);
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test('give the same bits for disks', async () => {
    const run = flow.disks({ length: 20, width: 2.4, particles: 4, force: 1 }, { seed: 1, time: 500 });
    const gap = timeAverage((frame) => Math.abs(frame.offset(1)));
    const all = measure({
      v: velocity(),
      d: flow.diffusion(),
      rho: density({ bins: 8 }),
      p: flow.wallPressure(),
      path: tracerPath(),
      gap,
    });
    const fast = await lastValueFrom(run.pipe(warmUp(50), all));
    expect(
      await lastValueFrom(
        run.pipe(
          tap(() => undefined),
          warmUp(50),
          all,
        ),
      ),
    ).toEqual(fast);
    expect(fast.warmUp).toBeCloseTo(50, 9);
  });

  test('takeWhile ends a measurement at the last event', async () => {
    const result = await lastValueFrom(
      small().pipe(
        takeWhile(({ time }) => time < 300),
        measure({ density: density() }),
      ),
    );
    expect(result.time).toBeGreaterThan(298);
    expect(result.measurements).toEqual(
      (await lastValueFrom(small(result.time).pipe(measure({ density: density() })))).measurements,
    );
  });

  test('a filter starves only the measurements that need what it took', async () => {
    const tracerOnly = filter((event) => event.kind !== 'hop' || event.particle === 0);
    for (const name of ['velocity', 'diffusion', 'swaps']) {
      const whole = await lastValueFrom(small(500).pipe(warmUp(20), everything[name]));
      expect(await lastValueFrom(small(500).pipe(tracerOnly, warmUp(20), everything[name]))).toEqual(whole);
    }
    for (const name of ['density', 'blocked', 'bathCurrent']) {
      await expect(lastValueFrom(small(500).pipe(tracerOnly, everything[name]))).rejects.toThrow(/filtered away/);
    }
    const oneMissing = filter(({ kind, index }) => kind === 'start' || index !== 5);
    await expect(lastValueFrom(small(500).pipe(oneMissing, warmUp(20), tap(), density()))).rejects.toThrow(
      /filtered away/,
    );
    await expect(
      lastValueFrom(
        small(500).pipe(
          filter(({ kind }) => kind !== 'exchange'),
          velocity(),
        ),
      ),
    ).rejects.toThrow(/cannot be followed/);
    await expect(
      lastValueFrom(
        small(500).pipe(
          filter(({ kind }) => kind === 'hop'),
          density(),
        ),
      ),
    ).rejects.toThrow(/start event was filtered/);
  });
});

describe.each(Object.entries(everything))('as an operator, %s', (name, operator) => {
  test('gives running estimates, and ends with what it gives beside others', async () => {
    const estimates = await collect(small(300).pipe(operator));
    expect(estimates.length).toBeGreaterThan(3);
    expect(estimates[0]).not.toEqual(estimates.at(-1));
    expect(estimates.at(-1)).toEqual((await lastValueFrom(small(300).pipe(measure(everything)))).measurements[name]);
  });

  test('passes on an empty stream and an error, and stops its source', async () => {
    expect(await collect(EMPTY.pipe(operator))).toEqual([]);
    await expect(collect(throwError(() => new Error('upstream')).pipe(operator))).rejects.toThrow('upstream');
    let stopped = false;
    const endless = small().pipe(
      finalize(() => {
        stopped = true;
      }),
    );
    await firstValueFrom(endless.pipe(operator));
    expect(stopped).toBe(true);
  });
});

describe("users' measurements", () => {
  test('agree with what is known at epsilon = 1', async () => {
    const source = ssep1d({ length: 7, particles: 2, p: 1.5, q: 0.5, epsilon: 1 }, { seed: 1, time: 1e5 });
    const { swaps, crowd, forwardShare: share } = (await lastValueFrom(source.pipe(measure(everything)))).measurements;
    expectAgreement(swaps, 2 / 3, { maxError: 0.005 });
    for (const [count, ways] of [6, 8, 1].entries()) expectAgreement(crowd[count], ways / 15, { maxError: 0.004 });
    expectAgreement(share.ratio, 0.75, { maxError: 0.002 });
    expect(share.jackknife.value).toBeCloseTo(share.ratio.value, 12);
    expect(share.jackknife.error / share.ratio.error).toBeCloseTo(1, 1);
  });

  test('may return the next state, and may look at the lattice', async () => {
    const count = (needs, counts) =>
      defineMeasurement({
        needs,
        start: () => 0,
        step: (sum, event, lattice) => sum + Number(counts(event, lattice)),
        result: (sum) => sum,
      });
    const swapped = (event, lattice) => event.kind === 'exchange' && lattice.occupied(-event.dx);
    const swaps = (await collect(small(200))).filter(({ kind }) => kind === 'exchange').length;
    expect(await lastValueFrom(small(200).pipe(count('configuration', swapped)))).toBe(swaps);
    await expect(lastValueFrom(small(200).pipe(count(undefined, swapped)))).rejects.toThrow(/needs: 'configuration'/);
  });

  test('keep their state when a one-line step returns something else', async () => {
    const movers = defineMeasurement({
      start: () => ({ seen: new Set() }),
      step: ({ seen }, event) => seen.add(event.particle),
      result: ({ seen }) => seen.size,
    });
    expect(await lastValueFrom(small(50).pipe(movers))).toBe(6);
  });

  test('are refused when they would spoil a sum', async () => {
    await expect(lastValueFrom(small(10).pipe(rate(() => NaN)))).rejects.toThrow(/finite number; got NaN/);
    await expect(lastValueFrom(small(10).pipe(timeAverage((state) => state.occupied(0.5))))).rejects.toThrow(
      /whole numbers/,
    );
    const doubled = map((event) => (event.dx ? { ...event, dx: 2 * event.dx } : event));
    await expect(lastValueFrom(small(10).pipe(doubled, velocity()))).rejects.toThrow(/one step along x or y/);
    expect(() => defineMeasurement({ start() {}, step() {}, result() {}, total() {} })).toThrow(/no parameter "total"/);
    expect(() => measure({ velocity })).toThrow(/velocity is not a measurement/);
    expect(() => histogram(() => 1, { min: 1, max: 1, bins: 2 })).toThrow(/max must be above min/);
  });
});

test("the tracer's path holds its position at evenly spaced times", async () => {
  const events = await collect(small(1000));
  const path = await lastValueFrom(small(1000).pipe(tracerPath({ points: 20 })));
  const steps = events.filter((event) => event.kind === 'exchange' || event.particle === 0);
  const xAt = (time) => steps.reduce((x, event) => x + (event.time <= time ? event.dx : 0), 0);
  expect(path).toEqual(Array.from({ length: 16 }, (_, point) => ({ time: 64 * point, x: xAt(64 * point) })));
});

describe('untilPrecision', () => {
  test('stops an endless run at the same point each time, once it is converged and good enough', async () => {
    const run = small().pipe(warmUp(100), measure({ velocity: velocity() }), untilPrecision({ velocity: '2%' }));
    const result = await lastValueFrom(run);
    const { value, error, converged } = result.measurements.velocity;
    expect(converged).toBe(true);
    expect(error / value).toBeLessThanOrEqual(0.02);
    expect(error / value).toBeGreaterThan(0.008);
    expect(await lastValueFrom(run)).toEqual(result);
  });

  test('waits for convergence even when the error is small, and takes single estimates', async () => {
    const estimates = await collect(
      ssep1d({ length: 100, particles: 30, epsilon: 0 }, { seed: 1 }).pipe(velocity(), untilPrecision(1)),
    );
    expect(estimates.length).toBeGreaterThan(5);
    expect(estimates.findIndex(({ converged }) => converged)).toBe(estimates.length - 1);
  });

  test('refuses a bad target', async () => {
    expect(() => untilPrecision({ velocity: '-1%' })).toThrow(/precision of velocity/);
    await expect(lastValueFrom(small().pipe(measure({ v: velocity() }), untilPrecision({ speed: 1 })))).rejects.toThrow(
      /speed.*are v/,
    );
  });
});

test('toTable takes a profile, an estimate and a whole result', async () => {
  const result = await lastValueFrom(small(500).pipe(measure({ velocity: velocity(), density: density() })));
  expect(flow.toTable(result.measurements.density).objects()).toMatchObject(result.measurements.density);
  expect(flow.toTable(result.measurements.velocity).objects()).toEqual([result.measurements.velocity]);
  expect(flow.toTable(result).array('measurement')).toEqual(['velocity', ...Array(11).fill('density')]);
});
