// Whatever the rules, each measurement agrees with a slow and obvious reading of the events.
import { lastValueFrom, tap } from 'rxjs';
import {
  bathCurrent,
  currentField,
  density,
  gap,
  given,
  measure,
  rate,
  rateProfile,
  timeAverage,
  totalCurrent,
  velocities,
  velocity,
  warmUp,
} from 'tracerflow';
import { expect, test } from 'vitest';
import { asLattice, signedColumn } from '../../../src/models/lattice.js';
import { collect } from '../../helpers.js';
import { forAnyRules, walk } from '../../sources/lattice/any-rules.js';

test('measurements give what the events add up to, in either lane', () =>
  forAnyRules(50, async ({ source }) => {
    const run = source(14).pipe(warmUp(4));
    const events = await collect(run);
    const { x, y } = walk((await collect(source(14))).filter(({ time }) => time <= 4));
    expect([[...events[0].configuration.x], [...events[0].configuration.y]]).toEqual([x, y]);

    const { length, width, sides, tracers } = asLattice(events[0].params);
    const [count, last] = [tracers.length, x.length - 1];
    const shares = new Map();
    const add = (key, duration) => shares.set(key, (shares.get(key) ?? 0) + duration / 10);
    let carried = 0;
    const { travelled } = walk(events, ({ x, y }, duration, event) => {
      // On the pressure site a particle goes with the tracer, which is no current.
      if (y[last] > width && (event.tracer ?? event.particle) === 0) carried += event.dx;
      const across = (rows) => (sides === 'periodic' ? signedColumn(rows, width) : rows);
      const siteOf = (column, row) =>
        `${signedColumn(column - x[0], length)} ${tracers[0].sideRate > 0 && sides === 'walls' ? row : across(row - y[0])}`;
      const bath = [...x.keys()].slice(count);
      const diagonal = bath.some((id) => x[id] === (x[0] + 1) % length && across(y[id] - y[0]) === across(-1));
      for (const prefix of diagonal ? ['', 'given '] : ['']) {
        add(`${prefix}time`, duration);
        for (const id of bath) add(prefix + siteOf(x[id], y[id]), duration);
        add(`${prefix}gap ${signedColumn(x[1] - x[0], length)}`, duration);
      }
      if (event.kind !== 'end') add(`events ${siteOf(event.x, event.y)}`, 1);
    });
    const sum = (values) => values.reduce((total, value) => total + value, 0);
    const isDiagonal = (state) => state.occupied(1, -1);
    const all = measure({
      density: density(),
      velocities: velocities(),
      first: velocity(),
      last: velocity({ particle: count - 1 }),
      bath: bathCurrent(),
      total: totalCurrent(),
      diagonal: timeAverage(isDiagonal),
      swaps: rate((event) => event.kind === 'exchange' && event.tracer === count - 1),
      anyone: velocity({ particle: last }),
      events: rateProfile(() => 1),
      field: currentField(),
      givenDensity: given(isDiagonal, density()),
      ...(count > 1 && { gap: gap(), givenGap: given(isDiagonal, gap()) }),
    });
    const { measurements: got } = await lastValueFrom(run.pipe(all));
    const pairs = [
      ...got.density.map(({ x, y = 0, value }) => [value, shares.get(`${x} ${y}`) ?? 0]),
      ...(got.gap ?? []).map(({ x, value }) => [value, shares.get(`gap ${x}`) ?? 0]),
      ...got.velocities.map(({ particle, value }) => [value, travelled[particle] / 10]),
      ...got.events.map(({ x, y = 0, value }) => [value, shares.get(`events ${x} ${y}`) ?? 0]),
      [sum(got.field.along.map(({ value }) => value)), sum(travelled.slice(count)) / 10],
      [got.anyone.value, (travelled[last] + carried) / 10],
      [got.first.value, travelled[0] / 10],
      [got.last.value, travelled[count - 1] / 10],
      [got.bath.value, sum(travelled.slice(count)) / 10 / length],
      [got.total.value, sum(travelled) / 10 / length],
      [got.swaps.value, events.filter(({ tracer }) => tracer === count - 1).length / 10],
    ];
    const held = shares.get('given time') ?? 0;
    pairs.push([got.diagonal.value, held]);
    if (held > 0) {
      pairs.push(...got.givenDensity.map(({ x, y = 0, value }) => [value * held, shares.get(`given ${x} ${y}`) ?? 0]));
      pairs.push(...(got.givenGap ?? []).map(({ x, value }) => [value * held, shares.get(`given gap ${x}`) ?? 0]));
    }
    expect(pairs.filter(([ours, plain]) => !(Math.abs(ours - plain) < 1e-9))).toEqual([]);
    expect((await lastValueFrom(run.pipe(tap({}), all))).measurements).toEqual(got);
  }));
