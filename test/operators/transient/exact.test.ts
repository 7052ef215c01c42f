import { cumulants, density, derive, displacementDensity, snapshot } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { placeOf } from '../../../src/statistics/estimate.js';
import { reference } from '../../helpers.js';
import { all, expectCumulants, expectProfile } from './agreement.js';
import { finalOf, ring, rowsAt } from './helpers.js';

const { cases, swapDistanceCases } = reference('extended');

test.each([...cases, ...swapDistanceCases].filter(({ kind }) => kind === 'transient'))(
  'agrees with the reference: $name',
  async ({ model, params, times, expected }) => {
    const { measurements, theory } = await finalOf(model, all, { params, times, replicas: 16_000 });
    for (const [index, time] of times.entries()) {
      expectCumulants(rowsAt(measurements.cumulants, time), expected.cumulants[index]);
      const correlations = expected.displacementDensity[index].map((bin) => ({ time, ...bin }));
      const spread = Math.sqrt(expected.cumulants[index][1]);
      expectProfile(rowsAt(measurements.displacementDensity, time), correlations, 0.006 * spread);
    }
    expect(theory.method).toBe('exact');
    expectProfile(measurements.density, theory.measurements.density, 0.005);
  },
);

test('agrees with the quenched check', async () => {
  const params = { ...ring, particles: 4, initial: { x: [2, 4, 6, 8] } };
  const { measurements } = await finalOf('ssep1d', { k: cumulants() }, { params, times: [4], replicas: 40_000 });
  expectCumulants(measurements.k, [1.20538753, 1.27042418, -0.10645144, 0.11866546]);
});

test('follows another tracer, with no theory of the first beside it', async () => {
  const tracers = [{ x: 0 }, { p: 0.2, q: 2, x: 4 }];
  const options = { params: { ...ring, tracers }, times: [2], replicas: 12_000 };
  const { measurements, theory } = await finalOf('ssep1d', { k: cumulants({ particle: 1 }) }, options);
  const swapped = predict('ssep1d', { ...ring, tracers: tracers.toReversed() }, { times: [2] });
  expectCumulants(
    measurements.k,
    swapped.measurements.cumulants.map(({ value }) => value),
  );
  expect(theory).toBeUndefined();
});

test('snapshots and derived values repeat the built-in ones, replica for replica', async () => {
  const { measurements: m } = await finalOf(
    'ssep1d',
    {
      ...all,
      front: snapshot((state) => state.occupied(1)),
      speed: snapshot((_, { time, displacement }) => displacement / time),
      excess: derive({ n: derive({ n: density() }, ({ n }) => n) }, ({ n }) =>
        n.map((row) => ({ ...row, value: row.value - 0.5 })),
      ),
    },
    { params: ring, times: [1, 4], replicas: 2000 },
  );
  const near = (rows, change = ({ value }) => value) => rows.map((row) => expect.closeTo(change(row), 10));
  const valuesOf = (rows) => rows.map(({ value }) => value);
  const front = m.density.filter(({ x }) => x === 1);
  expect(valuesOf(m.front)).toEqual(near(front));
  expect(m.front.map(({ error }) => error)).toEqual(near(front, ({ error }) => error));
  expect(valuesOf(m.speed)).toEqual(
    near(
      m.cumulants.filter(({ order }) => order === 1),
      ({ value, time }) => value / time,
    ),
  );
  expect(m.excess.map(placeOf)).toEqual(m.density.map(placeOf));
  expect(valuesOf(m.excess)).toEqual(near(m.density, ({ value }) => value - 0.5));
});

test("the disks' profiles hold the bath alone, in the tracer's frame", async () => {
  const near = snapshot(
    ({ ids, offset }) => ids.filter((id, row) => id > 1 && offset(row) >= 0 && offset(row) < 4).length / 4,
  );
  const measurements = {
    n: density({ bins: 6 }),
    map: density({ bins: 6, rows: 2 }),
    xn: displacementDensity({ bins: 6 }),
    near,
  };
  const params = { length: 24, width: 3, particles: 6, tracers: 2, force: 2 };
  const {
    n,
    map,
    xn,
    near: counted,
  } = (await finalOf('disks', measurements, { params, times: [5], replicas: 200 })).measurements;
  const total = (rows) => 4 * rows.reduce((sum, { value }) => sum + value, 0);
  expect([total(n), total(map), total(xn)]).toEqual([6, 6, 0].map((sum) => expect.closeTo(sum, 9)));
  expect(n.find(({ x }) => x === 2)).toMatchObject({
    value: expect.closeTo(counted[0].value, 10),
    error: expect.closeTo(counted[0].error, 10),
  });
});
