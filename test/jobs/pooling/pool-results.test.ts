import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { poolResults } from '../../../src/jobs/pooling/pool-results.js';
import { poolEstimates } from '../../../src/statistics/pooling.js';

const estimate = (value, error, doubt) => ({ value, error, converged: !doubt, ...(doubt && { doubt }) });
const pool = (estimates) => poolEstimates(estimates, Array(estimates.length).fill(1));

/** Many poolings of runs that scatter by 1 about 0, and claim this error. */
function trials(replicas, claimed) {
  let state = 1;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const all = Array.from({ length: 4000 }, () =>
    pool(Array.from({ length: replicas }, () => estimate(normal(), claimed))),
  );
  const share = (test) => all.filter(test).length / all.length;
  return {
    within: (errors) => share(({ value, error }) => Math.abs(value) < errors * error),
    flagged: share(({ doubt }) => doubt === 'replicas-disagree'),
  };
}

describe('pooled estimates', () => {
  it.each([2, 3, 8, 32])(
    'cover the truth as often as they claim with %i replicas, and are seldom flagged',
    (replicas) => {
      const { within, flagged } = trials(replicas, 1);
      expect(within(1)).toBeGreaterThan(0.67);
      expect(within(1)).toBeLessThan(0.77);
      expect(within(2)).toBeGreaterThan(0.945);
      expect(flagged).toBeLessThan(0.003);
    },
  );

  it('take their error from the spread, and are flagged, when the runs understate theirs', () => {
    const { within, flagged } = trials(8, 0.2);
    expect(within(2)).toBeGreaterThan(0.93);
    expect(flagged).toBeGreaterThan(0.98);
  });

  it('weigh runs by their length', () => {
    const { value, error } = poolEstimates([estimate(1, 2), estimate(2, 1)], [1, 4]);
    expect(value).toBeCloseTo(1.8, 12);
    expect(error).toBeCloseTo(2 / Math.sqrt(5), 12);
  });

  it('keep real doubts, excuse a rare false alarm, and invent no error', () => {
    const sound = Array(19).fill(estimate(1, 0.1));
    expect(pool([...sound, estimate(1, 0.1, 'drifting')]).converged).toBe(true);
    expect(pool([sound[0], estimate(1, 0.1, 'drifting')]).doubt).toBe('drifting');
    expect(pool([...sound, estimate(1, 0.1, 'too-short')]).doubt).toBe('too-short');
    expect(pool([estimate(1, null, 'too-short'), estimate(2, null, 'too-short')])).toEqual(
      estimate(1.5, null, 'too-short'),
    );
    expect(pool([estimate(NaN, null, 'sparse'), estimate(2, 1)])).toEqual(estimate(2, 1, 'sparse'));
    expect(pool(Array(3).fill(estimate(0.1, 0)))).toEqual(estimate(0.1, 0));
  });

  it('never have an error below that of the spread or of the runs', () => {
    const runs = fc.array(fc.tuple(fc.integer({ min: -99, max: 99 }), fc.integer({ min: 0, max: 99 })), {
      minLength: 2,
    });
    const property = fc.property(runs, (pairs) => {
      const { value, error } = pool(pairs.map(([value, error]) => estimate(value, error)));
      const { length } = pairs;
      const spread = Math.hypot(...pairs.map(([own]) => own - value)) / Math.sqrt(length * (length - 1));
      expect(error + 1e-9).toBeGreaterThan(Math.max(spread, Math.hypot(...pairs.map(([, own]) => own)) / length));
    });
    fc.assert(property, { seed: 1 });
  });
});

it('pools profiles and records, and keeps for each replica what has no mean', () => {
  const run = (n) => ({
    seed: n,
    time: 10,
    warmUp: 1,
    events: 5,
    measurements: {
      profile: [{ x: 1, ...estimate(n, 3) }],
      group: { rate: estimate(n, 3), count: n, label: 'same' },
      path: [{ time: 1, x: n }],
      shifting: [{ x: n, ...estimate(1, 1) }],
    },
  });
  const { measurements, warnings } = poolResults(
    new Map([
      [0, run(1)],
      [2, run(3)],
    ]),
    7,
  );
  const mean = estimate(2, Math.sqrt(4.5));
  expect(measurements.profile).toEqual([{ x: 1, ...mean }]);
  expect(measurements.group).toMatchObject({
    rate: mean,
    label: 'same',
    count: [
      { replica: 0, value: 1 },
      { replica: 2, value: 3 },
    ],
  });
  expect(measurements.path).toEqual([
    { replica: 0, time: 1, x: 1 },
    { replica: 2, time: 1, x: 3 },
  ]);
  expect(warnings).toEqual([expect.stringContaining('group.count, path, shifting')]);
});
