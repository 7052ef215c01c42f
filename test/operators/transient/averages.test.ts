import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { cumulants, density, derive, gap, histogram, rowShare, snapshot, ssep1d, toTable } from 'tracerflow';
import { expect, test } from 'vitest';
import { cli, expectAgreement, scratchFolder } from '../../helpers.js';
import { finalOf, ring, rowsAt } from './helpers.js';

const poisson = (mean, count) => (count === 0 ? Math.exp(-mean) : (poisson(mean, count - 1) * mean) / count);
const BINS = { over: 'replicas', min: -0.5, max: 3.5, bins: 4 };

test('a lone tracer that hops forwards has a Poisson distribution, and sideways a symmetric one', async () => {
  const params = { length: 5, width: 2, sides: 'walls', tracerRow: 1, particles: 0, p: 1.5, q: 0, sideRate: 0.5 };
  const { measurements } = await finalOf(
    'ssep2d',
    {
      spread: histogram((_, { displacement }) => displacement, BINS),
      hops: cumulants({ of: ({ dx }) => dx }),
      across: cumulants({ of: ({ dy }) => dy, needs: 'tracer' }),
      rows: rowShare(),
    },
    { params, times: [0, 1], replicas: 8000 },
  );
  expect(rowsAt(measurements.spread, 0).map(({ value, error }) => [value, error])).toEqual([
    [1, 0],
    [0, 0],
    [0, 0],
    [0, 0],
  ]);
  for (const row of rowsAt(measurements.spread, 1)) expectAgreement(row, poisson(1.5, row.x), { maxError: 0.006 });
  for (const row of rowsAt(measurements.hops, 1).slice(0, 3)) expectAgreement(row, 1.5, { maxError: 0.1 });
  const moved = (1 - Math.exp(-1)) / 2;
  expectAgreement(rowsAt(measurements.across, 1)[0], moved, { maxError: 0.006 });
  expect(rowsAt(measurements.rows, 1)[1]).toMatchObject({
    y: 2,
    value: expect.closeTo(rowsAt(measurements.across, 1)[0].value, 9),
  });
});

test('the gap of two tracers on three sites forgets its start at their total rate', async () => {
  const params = { length: 3, particles: 0, p: 1, q: 0, tracers: [{ x: 0 }, { x: 1 }] };
  const { measurements } = await finalOf('ssep1d', { gap: gap() }, { params, times: [0.5], replicas: 4000 });
  const [behind, same, ahead] = measurements.gap;
  expectAgreement(ahead, (1 + Math.exp(-1)) / 2, { maxError: 0.008 });
  expect([behind.x, behind.value + ahead.value, same.error]).toEqual([-1, expect.closeTo(1, 9), 0]);
});

test('a gap that one random start rules out is not taken as impossible in all', async () => {
  const params = { length: 12, particles: 6, epsilon: 0, tracers: 2 };
  const { measurements } = await finalOf('ssep1d', { gap: gap() }, { params, times: [0.01], replicas: 20 });
  expect(measurements.gap.filter(({ error }) => error === 0).map(({ x }) => x)).toEqual([0]);
});

test('a snapshot of an array is a row for each entry, in tables and formulas too', async () => {
  const near = snapshot((state) => [state.occupied(1), state.occupied(2)]);
  const wanted = { near, n: density(), step: derive({ near }, ({ near }) => near[0].value - near[1].value) };
  const result = await finalOf('ssep1d', wanted, { params: ring, times: [1, 2], replicas: 200 });
  const { near: rows, n, step } = result.measurements;
  const sites = n.filter(({ x }) => x === 1 || x === 2);
  expect(rows).toMatchObject(
    sites.map(({ time, x, value, error }) => ({
      time,
      index: x - 1,
      value: expect.closeTo(value, 9),
      error: expect.closeTo(error, 9),
    })),
  );
  expect(step[1].value).toBeCloseTo(rows[2].value - rows[3].value, 9);
  expect(toTable(result).toCSV()).toMatch(/^measurement,time,index,/);
});

test('refuses what it cannot average', async () => {
  const at = (it) => finalOf('ssep1d', { it }, { params: ring, times: [1], replicas: 20 });
  await expect(at(snapshot((_, { time }) => (time > 0 ? [1, 2] : [1])))).rejects.toThrow(
    /always an array of one length/,
  );
  await expect(at(snapshot(() => []))).rejects.toThrow(/length of a snapshot's array/);
  await expect(at(cumulants({ of: () => undefined }))).rejects.toThrow(/cumulants must return a finite number/);
  await expect(at(histogram(() => 1, { ...BINS, over: 'time' }))).rejects.toThrow(/over: 'replicas'/);
  await expect(lastValueFrom(ssep1d({}, { time: 1 }).pipe(histogram(() => 1, BINS)))).rejects.toThrow(
    /--times.*over: 'time'/,
  );
  expect(() => cumulants({ of: () => 1, particle: 1 })).toThrow(/not both/);
});

test('a sweep with times is also drawn against time, with a curve for each point', () => {
  const out = scratchFolder();
  cli(
    `sweep ssep1d --length 10 --particles 5 --vary p=1,2,3 --times 1,2 --replicas 50 --measure cumulants --workers 1 --out ${out}`,
  );
  const name = readdirSync(join(out, 'figures')).find((file) => /cumulants.1-time/.test(file));
  expect(
    readFileSync(join(out, 'figures', name), 'utf8')
      .match(/>[^<]+/g)
      .join('')
      .replaceAll('>', ''),
  ).toMatch(/against time.*p = 1.*p = 2.*p = 3/s);
});

test("a bin inside the tracer's hard core is exactly empty, as it is over time", async () => {
  const params = { length: 8, width: 1.5, particles: 2 };
  const { measurements } = await finalOf('disks', { n: density({ bins: 16 }) }, { params, times: [5], replicas: 20 });
  expect(measurements.n.filter(({ error }) => error === 0).map(({ x }) => x)).toEqual([-0.25, 0.25]);
});

test('the start of disks fixes their places, and not their velocities', async () => {
  const wanted = {
    apart: snapshot((state) => state.offset(1) > 2),
    fast: snapshot((state) => state.vx[0] > 5),
    speeds: histogram((state) => state.vx[0], { over: 'replicas', min: 5, max: 6, bins: 1 }),
  };
  const options = { params: { length: 9, particles: 2 }, times: [0, 1], replicas: 20 };
  const { apart, fast, speeds } = (await finalOf('disks', wanted, options)).measurements;
  expect(apart[0]).toEqual({ time: 0, value: 1, error: 0, converged: true });
  for (const [first] of [fast, speeds]) expect(first).toMatchObject({ value: 0, error: null, converged: false });
});
