// Whatever the rules, the events are legal, and everything that follows them agrees with a slow and obvious reading.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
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
  record,
  replay,
  ssep1d,
  ssep2d,
  timeAverage,
  totalCurrent,
  velocities,
  velocity,
  warmUp,
} from 'tracerflow';
import { expect, test } from 'vitest';
import { asLattice, signedColumn } from '../../src/models/lattice.js';
import { createChannelEngine, createRingEngine } from '../../src/sources/lattice/engine.js';
import { collect, scratchFolder } from '../helpers.js';

const speed = fc.constantFrom(0, 0.4, 1, 2.5);
const anyRules = fc
  .record({
    ring: fc.boolean(),
    length: fc.integer({ min: 4, max: 7 }),
    width: fc.integer({ min: 1, max: 4 }),
    picks: fc.tuple(fc.nat(), fc.nat(), fc.nat(2)),
    rates: fc.array(fc.tuple(speed, speed, speed, fc.nat()), { minLength: 1, maxLength: 4 }),
    epsilon: speed,
  })
  .map(({ ring, length, width, picks: [fill, column, kind], rates, epsilon }) => {
    const particles = fill % ((ring ? length : length * width) - rates.length + 1);
    const tracers = rates.map(([p, q, other, row]) =>
      ring ? { p, q, pSwap: other } : { p, q, sideRate: other, tracerRow: 1 + (row % width) },
    );
    const extra = ring
      ? { swapDistance: 1 + (kind % 2) }
      : { width, ...[{}, { sides: 'periodic' }, { probeColumn: 1 + (column % (length - 1)) }][kind] };
    const params = { length, particles, epsilon, tracers, ...extra };
    return { params, source: (time) => (ring ? ssep1d : ssep2d)(params, { seed: fill, time, onWarning() {} }) };
  });

/** Applies events to plain arrays. `visit` sees each configuration, how long it lasts, and the event that ends it. */
function walk([start, ...events], visit = () => undefined) {
  const { length, width, sides } = asLattice(start.params);
  const [x, y] = [[...start.configuration.x], [...start.configuration.y]];
  const travelled = x.map(() => 0);
  const step = (id, dx, dy) => {
    travelled[id] += dx;
    x[id] = (x[id] + dx + length) % length;
    y[id] = sides === 'periodic' ? ((y[id] + dy - 1 + width) % width) + 1 : y[id] + dy;
  };
  let { time } = start;
  for (const event of events) {
    visit({ x, y }, event.time - time, event);
    time = event.time;
    if (event.kind === 'end') break;
    const stepper = event.tracer ?? event.particle;
    step(stepper, event.dx, event.dy);
    if (event.kind === 'exchange') step(event.particle, -event.dx, -event.dy);
    if (stepper === 0 && y.includes(width + 1)) x[y.indexOf(width + 1)] = (x[0] + start.params.probeColumn) % length;
  }
  return { x, y, travelled };
}

const forAnyRules = (numRuns, check) => fc.assert(fc.asyncProperty(anyRules, check), { seed: 1, numRuns });

test('every event is a move that the rules allow', () =>
  forAnyRules(200, async ({ source }) => {
    const events = await collect(source(10));
    const { length, width, tracers, swapDistance, probeColumn } = asLattice(events[0].params);
    const faults = [];
    walk(events, ({ x, y }, _, event) => {
      const places = x.map((column, id) => `${column} ${y[id]}`);
      const onLattice = (row, id) => row >= 1 && (row <= width || (probeColumn && id >= tracers.length));
      if (new Set(places).size < x.length || !y.every(onLattice)) faults.push(places);
      if (event.kind === 'end') return;
      const { dx, dy, tracer, particle } = event;
      const stepper = tracer ?? particle;
      const swaps = event.kind === 'exchange';
      const name = dy !== 0 ? ['sideRate', 'sideSwap'] : dx > 0 ? ['p', 'pSwap'] : ['q', 'qSwap'];
      const legal =
        places[stepper] === `${event.x} ${event.y}` &&
        Math.abs(dx) + Math.abs(dy) === (swaps ? swapDistance : 1) &&
        (tracers[stepper]?.[name[Number(swaps)]] ?? !swaps) > 0 &&
        (!swaps || particle >= tracers.length) &&
        (Math.abs(dx) < 2 || !places.includes(`${(event.x + dx / 2 + length) % length} 1`));
      if (!legal) faults.push(event);
    });
    expect(faults).toEqual([]);
  }));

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

test('a log gives its events back, and has format 2 only for moves that format 1 lacks', () => {
  const path = join(scratchFolder(), 'run.log');
  return forAnyRules(40, async ({ source }) => {
    const events = await collect(source(10).pipe(record(path, { overwrite: true })));
    expect(await collect(replay(path))).toEqual(events);
    const { sides, swapDistance, tracers } = asLattice(events[0].params);
    const isNew = ({ pSwap, qSwap, sideRate }, id) =>
      sideRate > 0 || ((swapDistance > 1 || id > 0) && pSwap + qSwap > 0);
    expect(readFileSync(path)[15]).toBe(sides === 'periodic' || tracers.some(isNew) ? 2 : 1);
    const live = await lastValueFrom(
      source(10).pipe(record(path, { overwrite: true, tracerOnly: true }), velocities()),
    );
    expect(await lastValueFrom(replay(path).pipe(velocities()))).toEqual(live);
  });
});

function rowsUpTo(engine, limit) {
  const rows = [];
  for (let batch = engine.advance(limit); batch; batch = engine.advance(limit))
    for (let row = 0; row < batch.count; row++)
      rows.push(`${batch.time[row]} ${batch.particle[row]} ${batch.move[row]}`);
  return rows.join();
}

test('an engine goes on from what it saved with the same events, and restarts as a new one would', () =>
  forAnyRules(50, async ({ source }) => {
    const [{ model, params }] = await collect(source(1e-9));
    const create = (saved) => (model === 'ssep1d' ? createRingEngine : createChannelEngine)(params, 5, saved);
    const engine = create();
    for (const time of [0, 3.3, 70]) {
      rowsUpTo(engine, time);
      const resumed = create(structuredClone(engine.save()));
      expect(resumed.start()).toEqual(engine.start());
      expect(rowsUpTo(resumed, time + 60)).toBe(rowsUpTo(engine, time + 60));
    }
    const fresh = create();
    for (const each of [engine, fresh]) each.restart(7);
    expect(engine.start()).toEqual(fresh.start());
    expect(rowsUpTo(engine, 20)).toBe(rowsUpTo(fresh, 20));
  }));
