import { readFileSync } from 'node:fs';
import { lastValueFrom } from 'rxjs';
import {
  autocorrelation,
  bathCurrent,
  currentField,
  defineMeasurement,
  density,
  derive,
  diffusion,
  disks,
  given,
  histogram,
  measure,
  msd,
  rate,
  rateProfile,
  ssep1d,
  ssep2d,
  timeAverage,
  tracerPath,
  velocity,
  velocityFromOvertakes,
  waitingTimes,
  wallPressure,
  windowed,
  writeReport,
} from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { beforeAll, describe, expect, test } from 'vitest';
import { expectAgreement, finalResult, scratchFolder } from '../helpers.js';
import { correlation, flux, mean, occupied, ring, sum, swapSurvival, variance } from './small-ring.js';

const run = async (source, measurements, warm = 20) => (await finalResult(source, measurements, warm)).measurements;
const blocked = (state) => state.occupied(1);
const isSwap = (event) => event.kind === 'exchange';
const both = (x) => mean((state) => occupied(1)(state) * occupied(x)(state));
const exact = {
  velocity: flux(({ step }) => step),
  diffusion: (variance(21) - variance(20)) / 2,
};

const pairs = defineMeasurement({
  needs: 'configuration',
  start: ({ time }, lattice) => ({
    time,
    now: [1, 2, 3].map((x) => lattice.occupied(x)),
    sums: [0, 0, 0],
    both: [0, 0, 0],
  }),
  step(state, event, lattice) {
    for (const [at, filled] of state.now.entries()) {
      state.sums[at] += filled * (event.time - state.time);
      state.both[at] += filled * state.now[0] * (event.time - state.time);
    }
    state.time = event.time;
    state.now = [1, 2, 3].map((x) => lattice.occupied(x));
  },
  totals: ({ sums, both }) => ({ sums, both, first: sums[0] }),
  result: (_, statistics) => ({
    density: statistics.rate('sums'),
    conditional: statistics.ratio('both', 'first'),
    connected: statistics.estimate(({ sums, both }) =>
      both.map((value, at) => ({ x: at + 1, value: value - sums[0] * sums[at] })),
    ),
  }),
});

describe("against a small ring's master equation", () => {
  let measured = {};
  beforeAll(async () => {
    measured = await run(ssep1d(ring, { seed: 1, time: 2e5 }), {
      ratio: derive({ v: velocity(), d: diffusion() }, ({ v, d }) => v / d),
      connected: derive(
        { near: given(blocked, density()), n: density(), first: timeAverage(blocked) },
        ({ near, n, first }) => near.map((row, at) => ({ ...row, value: first * (row.value - n[at].value) })),
      ),
      conditional: given(blocked, density()),
      blockedVelocity: given(blocked, velocity()),
      twice: given(
        blocked,
        given((state) => state.occupied(2), rate(isSwap)),
      ),
      hops: rateProfile((event) => (event.kind === 'hop' ? event.dx : 0)),
      field: currentField(),
      memory: autocorrelation(blocked, { max: 3 }),
      spread: msd({ min: 0.5, max: 8 }),
      waits: waitingTimes(isSwap, { min: 0.03, max: 10, bins: 6, scale: 'log' }),
      bath: velocity({ particle: 2 }),
      windows: windowed({ span: 1e3 }, velocity()),
      pairs,
    });
  });

  test('derive', () => {
    expectAgreement(measured.ratio, exact.velocity / exact.diffusion, { maxError: 0.04 });
    for (const row of measured.connected)
      expectAgreement(row, both(row.x) - mean(occupied(1)) * mean(occupied(row.x)), { maxError: 0.001 });
  });

  test('given, where an event belongs to the state before it', () => {
    for (const row of measured.conditional) expectAgreement(row, both(row.x) / mean(occupied(1)), { maxError: 0.003 });
    const drift = flux(({ from, step }) => step * occupied(1)(from)) / mean(occupied(1));
    expectAgreement(measured.blockedVelocity, drift, { maxError: 0.005 });
    expectAgreement(measured.twice, ring.epsilon * ring.p, { maxError: 0.008 });
  });

  test('rateProfile and currentField', () => {
    expect(measured.hops.map(({ x }) => x)).toEqual([-2, -1, 0, 1, 2, 3]);
    const at = (x, site) => Number((x - site) % ring.length === 0);
    for (const row of measured.hops)
      expectAgreement(
        row,
        flux((move) => (move.swaps ? 0 : move.dx * at(row.x, move.at))),
        { maxError: 0.004 },
      );
    const carried = ({ swaps, step, dx }) => (swaps ? -dx : step === 0 ? dx : 0);
    for (const row of measured.field.along) {
      const current = flux((move) => (carried(move) * (at(row.x, move.at) + at(row.x, move.at + move.dx))) / 2);
      expectAgreement(row, current, { maxError: 0.003 });
    }
  });

  test('autocorrelation and msd', () => {
    expect(measured.spread.map(({ lag }) => lag)).toEqual([0.5, 1, 1.5, 2, 3, 4, 6, 8]);
    for (const row of measured.spread) expectAgreement(row, variance(row.lag), { maxError: 0.015 * row.value });
    expect(measured.memory).toHaveLength(11);
    for (const row of measured.memory) expectAgreement(row, correlation(occupied(1), row.lag), { maxError: 0.001 });
  });

  test('waitingTimes, in log bins', () => {
    const factor = (10 / 0.03) ** (1 / 12);
    for (const row of measured.waits) {
      expect(row.width).toBeCloseTo(row.x * (factor - 1 / factor), 12);
      expectAgreement(row, swapSurvival(row.x / factor) - swapSurvival(row.x * factor), { maxError: 0.003 });
    }
  });

  test("a bath particle's velocity", () => {
    const bath = flux(({ swaps, step, dx }) => (swaps ? -dx : step === 0 ? dx : 0)) / ring.particles;
    expectAgreement(measured.bath, bath, { maxError: 0.003 });
  });

  test('windows scatter about the velocity as their errors say', () => {
    const { windows } = measured;
    expect(windows.map(({ time }) => time)).toEqual(Array.from({ length: 199 }, (_, at) => 520 + 1000 * at));
    const covered = windows.filter(({ value, error }) => Math.abs(value - exact.velocity) < 2 * error).length / 199;
    expect(covered).toBeGreaterThanOrEqual(0.9);
    expect(covered).toBeLessThanOrEqual(0.99);
  });

  test("a user's arrays of totals", () => {
    for (const x of [1, 2, 3]) {
      expectAgreement(measured.pairs.density[x - 1], mean(occupied(x)), { maxError: 0.002 });
      expectAgreement(measured.pairs.conditional[x - 1], both(x) / mean(occupied(1)), { maxError: 0.003 });
      expectAgreement(measured.pairs.connected[x - 1], both(x) - mean(occupied(1)) * mean(occupied(x)), {
        maxError: 0.001,
      });
    }
  });
});

describe('derive', () => {
  const source = ssep1d(ring, { seed: 2, time: 5e3 });

  test('allows for correlation, and gives a measurement its own error back', async () => {
    const { v, same, none, d, nested } = await run(source, {
      v: velocity(),
      d: diffusion(),
      same: derive({ v: velocity() }, ({ v }) => v),
      none: derive({ a: velocity(), b: velocity() }, ({ a, b }) => a - b),
      nested: derive({ twice: derive({ d: diffusion() }, ({ d }) => 2 * d) }, ({ twice }) => twice / 2),
    });
    expect(same.error / v.error).toBeCloseTo(1, 3);
    expect(none.value).toBe(0);
    expect(none.error ?? 0).toBe(0);
    expect(nested.value).toBe(d.value);
    expect(nested.error / d.error).toBeCloseTo(1, 2);
  });

  test('doubts just those values that depend on a doubted one', async () => {
    let seen = 0;
    const rare = rate((event) => isSwap(event) && event.index % 4000 === 0 && ++seen > 0);
    const { mixed } = await run(source, {
      mixed: derive({ v: velocity(), rare }, ({ v, rare }) => ({ with: v + rare, without: v })),
    });
    expect([mixed.with.doubt, mixed.without.converged]).toEqual(['sparse', true]);
  });
});

describe('windowed', () => {
  test('adds up to the whole, for numbers and for profiles', async () => {
    const { whole, parts, profile, profiles } = await run(
      ssep2d({ length: 6, width: 2, particles: 4 }, { seed: 3, time: 820 }),
      {
        whole: velocity(),
        parts: windowed({ span: 100 }, velocity()),
        profile: density(),
        profiles: windowed({ span: 400 }, density()),
      },
    );
    expect(sum(parts, ({ value }) => value) / 8).toBeCloseTo(whole.value, 12);
    expect(profiles).toHaveLength(22);
    for (const [at, { x, y, value }] of profile.entries()) {
      expect(profiles[at + 11]).toMatchObject({ time: 620, x, y });
      expect((profiles[at].value + profiles[at + 11].value) / 2).toBeCloseTo(value, 10);
    }
  });

  test('keeps whole windows, evenly spread, when there are too many', async () => {
    const { all, few } = await run(ssep1d(ring, { seed: 3, time: 1020 }), {
      all: windowed({ span: 10 }, velocity()),
      few: windowed({ span: 10, rows: 20 }, velocity()),
    });
    expect(few).toEqual(all.filter((_, window) => window % 8 === 0));
  });
});

describe('in the continuum', () => {
  test("a lone disk's msd and its velocity's autocorrelation are Ornstein and Uhlenbeck's", async () => {
    const { spread, memory } = await run(
      disks({ particles: 0, force: 1, gamma: 1, dt: 0.02, frameInterval: 0.2 }, { seed: 1, time: 4e4 }),
      {
        spread: msd({ max: 5 }),
        memory: autocorrelation((frame) => frame.vx[frame.tracer], { max: 3 }),
      },
    );
    expect(spread).toHaveLength(9);
    for (const row of spread)
      expectAgreement(row, 2 * (row.lag - 1 + Math.exp(-row.lag)), { maxError: 0.02 * row.value });
    for (const row of memory) expectAgreement(row, Math.exp(-row.lag), { maxError: 0.01 });
  });

  test('the map of the density adds up to the line, and events by place to the pressure', async () => {
    const above = (frame) => frame.y[frame.tracer] > 0;
    const found = await run(disks({ length: 20, width: 3, particles: 5, force: 0.5 }, { seed: 1, time: 5e3 }), {
      line: density({ bins: 5 }),
      map: density({ bins: 5, rows: 4 }),
      pressure: wallPressure({ bins: 5 }),
      pushes: rateProfile((event) => (event.kind === 'wall' && event.particle > 0 ? Math.abs(event.py) / 2 : 0), {
        bins: 5,
      }),
      always: given(above, timeAverage(above)),
      count: derive({ n: given(above, density({ bins: 5 })) }, ({ n }) => 4 * sum(n, ({ value }) => value)),
      tracer: velocity(),
      bath: velocity({ particle: 3 }),
      path: tracerPath({ particle: 3, points: 1e4 }),
    });
    expect([...new Set(found.map.map(({ y }) => y))]).toEqual([-0.75, -0.25, 0.25, 0.75]);
    for (const [bin, { x, value }] of found.line.entries()) {
      expect(0.5 * sum(found.map, (cell) => (cell.x === x ? cell.value : 0))).toBeCloseTo(value, 10);
      expect(found.pushes[bin].value).toBeCloseTo(found.pressure[bin].value, 10);
    }
    expect(found.always.value).toBeCloseTo(1, 12);
    expect(found.count.value).toBeCloseTo(5, 10);
    expect((found.path.at(-1).x - found.path[0].x) / 4980).toBeCloseTo(found.bath.value, 12);
    expect(found.bath.value).toBeLessThan(found.tracer.value);
  });
});

describe.each([
  ['the pressure site', { length: 5, width: 2, particles: 3, probeColumn: 1 }],
  ['side hops between walls', { length: 5, width: 3, particles: 4, sideRate: 0.7, epsilon: 0.3 }],
  ['periodic sides', { length: 5, width: 3, particles: 4, sideRate: 0.7, epsilon: 0.3, sides: 'periodic' }],
  ['two tracers', { length: 5, width: 2, particles: 3, tracers: 2, epsilon: 0.3 }],
])('with %s', (_, params) => {
  test('events by site add up to the rate, and the field and the particles to the current', async () => {
    const ids = Array.from({ length: params.particles }, (_, at) => at + (params.tracers ?? 1));
    const found = await run(ssep2d(params, { seed: 4, time: 2e4 }), {
      all: rate(() => true),
      bySite: rateProfile(() => true),
      field: currentField(),
      current: bathCurrent(),
      ...Object.fromEntries(ids.map((particle) => [particle, velocity({ particle })])),
      carried: derive(
        {
          moved: given((state) => state.occupied(1, 2), velocity()),
          share: timeAverage((state) => state.occupied(1, 2)),
        },
        ({ moved, share }) => moved * share,
      ),
    });
    expect(sum(found.bySite, ({ value }) => value)).toBeCloseTo(found.all.value, 9);
    expect(sum(found.field.along, ({ value }) => value)).toBeCloseTo(5 * found.current.value, 9);
    // The pressure site takes its occupant along, which is no current through the lattice.
    const carried = params.probeColumn ? found.carried.value : 0;
    expect(sum(ids, (id) => found[id].value)).toBeCloseTo(5 * found.current.value + carried, 9);
  });
});

test('the current across the channel is minus the slope of the density', async () => {
  const params = { length: 5, width: 3, particles: 5, p: 3, q: 0.2 };
  const { across } = (await run(ssep2d(params, { seed: 5, time: 1e5 }), { field: currentField() })).field;
  const { density: profile } = predict('ssep2d', params, { method: 'exact' }).measurements;
  const at = (x, y) => profile.find((bin) => bin.x === x && bin.y === y).value;
  for (const row of across.filter(({ x, y }) => x !== 0 && y === 1))
    expectAgreement(row, (at(row.x, 0) - at(row.x, 1)) / 2, { maxError: 0.002 });
});

test('a log bin holds its lower edge', async () => {
  const bins = histogram((event) => 10 ** (event.index % 4), { min: 1, max: 1e4, bins: 4, scale: 'log' });
  const rows = await lastValueFrom(ssep1d(ring, { seed: 1, time: 500 }).pipe(bins));
  for (const { value } of rows) expect(value).toBeCloseTo(0.25, 2);
});

test.each([
  [given(blocked, msd()), /msd needs unbroken time/],
  [given(blocked, velocityFromOvertakes()), /velocityFromOvertakes needs unbroken time/],
  [
    given(
      blocked,
      derive({ d: diffusion() }, ({ d }) => d),
    ),
    /diffusion needs unbroken time/,
  ],
  [given(blocked, windowed({ span: 1 }, velocity())), /windowed is not one: put given inside it/],
  [derive({ path: tracerPath() }, () => 1), /derive needs an average over the run, and tracerPath is not one/],
  [derive({ v: velocity() }, ({ w }) => w), /no measurement named w; there is v/],
  [derive({ v: velocity() }, () => undefined), /must return a number, or rows that each have a value; got undefined/],
  [derive({ v: velocity() }, ({ v }) => 1 / v.value), /write v, not v.value/],
  [derive({ v: velocity(), n: density() }, ({ v, n }) => n.map((row) => row.value / v.error)), /no .error/],
  [velocity({ particle: 3 }), /particle must be an id from 0 to 2/],
  [density({ rows: 2 }), /density with rows needs the continuum/],
])('what has no meaning is refused: %#', async (operator, message) => {
  await expect(lastValueFrom(ssep1d(ring, { seed: 1, time: 50 }).pipe(operator))).rejects.toThrow(message);
});

test('a formula that is NaN for want of data is no mistake', async () => {
  const never = rate(() => false);
  const { share } = await run(ssep1d(ring, { seed: 1, time: 50 }), {
    share: derive({ never, n: density() }, ({ never, n }) => (n[0].value * never) / never),
  });
  expect(share.converged).toBe(false);
});

test('a report tells two conditions apart by their names', async () => {
  const both = measure({ stuck: given(blocked, velocity()), free: given((state) => !blocked(state), velocity()) });
  const result = await lastValueFrom(ssep1d(ring, { seed: 1, time: 50 }).pipe(both));
  const page = readFileSync(await writeReport(scratchFolder(), result), 'utf8');
  for (const name of ['stuck', 'free']) expect(page).toContain(`${name}: conditional tracer velocity`);
});
