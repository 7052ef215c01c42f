// Ways in which a user's own code could get a wrong number, or a message about something else.

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { filter, from, lastValueFrom, map, take, tap } from 'rxjs';
import {
  defineMeasurement,
  density,
  given,
  latticeStart,
  measure,
  rate,
  record,
  replay,
  ssep1d,
  timeAverage,
  velocity,
  warmUp,
} from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { measureStream } from '../../src/runs/path.js';
import { collect, scratchFolder } from '../helpers.js';

const ring = ssep1d({ length: 20, particles: 8 }, { seed: 1, time: 300 });
const finalOf = (source, ...operators) => lastValueFrom(source.pipe(...operators));
const all = rate(() => true);

describe("a user's function runs in step with the plain operators before it", () => {
  let latest = {};
  const remember = tap((event) => {
    latest = event;
  });
  const isLatest = (event) => event.index === latest.index;

  test('directly, and through a warm-up and a recording', async () => {
    expect(await finalOf(ring, remember, rate(isLatest))).toEqual(await finalOf(ring, all));
    const path = join(scratchFolder(), 'run.log');
    const expected = await finalOf(ring, warmUp(10), all);
    expect(await finalOf(ring, remember, record(path), warmUp(10), rate(isLatest))).toEqual(expected);
    expect(await finalOf(replay(path), warmUp(10), all)).toEqual(expected);
    expect(statSync(path).size / (expected.value * 300)).toBeLessThan(8);
  });

  test('in a plain operator after a warm-up, and in a function of the state', async () => {
    const hops = await collect(
      ring.pipe(
        remember,
        warmUp(10),
        filter((event) => event.kind === 'hop'),
        map(isLatest),
      ),
    );
    expect(new Set(hops)).toEqual(new Set([true]));
    const events = await collect(ring);
    const afterEven = events
      .slice(1, -1)
      .reduce((sum, { index, time }) => sum + (index % 2 ? 0 : events[index + 2].time - time), 0);
    const { value } = await finalOf(
      ring,
      remember,
      timeAverage(() => latest.kind !== 'start' && latest.index % 2 === 0),
    );
    expect(value).toBeCloseTo(afterEven / 300, 10);
  });

  test('and with the measurements before it, where they share a variable', async () => {
    let seen = 0;
    const note = rate((event) => {
      seen = event.index;
      return true;
    });
    const { measurements } = await finalOf(ring, measure({ note, same: rate((event) => event.index === seen) }));
    expect(measurements.same).toEqual(measurements.note);
  });
});

describe('defineMeasurement', () => {
  const counter = (start, result = (state) => state.count) =>
    defineMeasurement({ start, step: (state) => void state.count++, totals: ({ count }) => ({ count }), result });

  test('gives each measurement and each run a state of its own', async () => {
    const shared = { count: 0 };
    const both = measure({ one: counter(() => shared), other: counter(() => shared) });
    for (const _run of [1, 2]) {
      const { measurements, events } = await finalOf(ring, both);
      expect(measurements).toEqual({ one: events, other: events });
    }
    const instance = new (class Count {
      count = 0;
    })();
    await expect(
      finalOf(ring, measure({ one: counter(() => instance), other: counter(() => instance) })),
    ).rejects.toThrow(/same object twice/);
  });

  test('leaves a lone measurement the very objects that its start names', async () => {
    const times = [];
    const collecting = defineMeasurement({
      start: () => ({ times }),
      step: (state, { time }) => void state.times.push(time),
      result: () => times.length,
    });
    const { measurements, events } = await measureStream(ring, { collecting }, { warmUp: 0 });
    expect(measurements.collecting).toBe(events);
  });

  test('names a mistyped total, and an array that changes its length', async () => {
    const mistyped = counter(
      () => ({ count: 0 }),
      (_, statistics) => statistics.estimate(({ cuont }) => cuont),
    );
    await expect(finalOf(ring, mistyped)).rejects.toThrow('there is no total named cuont; there is count');
    const growing = defineMeasurement({
      start: () => [0],
      step: (list) => void list.push(1),
      totals: (list) => ({ list }),
      result: () => 0,
    });
    await expect(finalOf(ring, growing)).rejects.toThrow(/list must keep its length of 1/);
  });
});

test('operators in the wrong order, and async functions, are named as such', async () => {
  for (const operators of [
    [measure({ all }), warmUp(1)],
    [velocity(), density()],
  ])
    await expect(finalOf(ring, ...operators)).rejects.toThrow(
      /needs events, and was given estimates.*go before the measurement.*side by side/,
    );
  const later = async () => true;
  for (const make of [
    () => rate(later),
    () => given(later, all),
    () => defineMeasurement({ start: () => 0, step: later, result: () => 0 }),
  ])
    expect(make).toThrow(/cannot take an async function/);
});

test.each([[[]], [[warmUp(5)]]])('a source that emits at once stops when its measurement is left', async (before) => {
  let made = 0;
  function* hops() {
    yield latticeStart({ model: 'walker', params: { length: 10 }, x: [0] });
    for (; made < 1e6; made++)
      yield { kind: 'hop', time: made + 0.5, index: made, particle: 0, x: made % 10, y: 1, dx: 1, dy: 0 };
  }
  expect((await finalOf(from(hops()), ...before, velocity(), take(1))).value).toBe(1);
  expect(made).toBeLessThan(1e4);
});
