// What users' own code may do, whatever its spelling.

import { defineMeasurement, density, disks, given, rate, ssep1d } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { finalResult } from '../../helpers.js';

const ring = () => ssep1d({ length: 10, particles: 4 }, { seed: 1, time: 2000 });
const measured = async (measurements, source = ring()) => (await finalResult(source, measurements, 0)).measurements;
const isForward = (event) => event.particle === 0 && event.dx > 0;

describe('a variable that two functions share', () => {
  const remember = (box, dx) => Reflect.set(box, 'dx', dx);
  test.each([
    ['Object.assign', (box) => (event) => Boolean(Object.assign(box, { dx: event.dx }))],
    ['a further function', (box) => (event) => remember(box, event.dx)],
    ['a bound function', (box) => ((into, event) => remember(into, event.dx)).bind(null, box)],
  ])('is up to date at each event, if written by %s', async (_, writer) => {
    const box = { dx: 0 };
    const { shared, direct } = await measured({
      writes: rate(writer(box)),
      shared: rate((event) => event.particle === 0 && box.dx > 0),
      direct: rate(isForward),
    });
    expect(direct.value).toBeGreaterThan(0.2);
    expect(shared).toEqual(direct);
  });
});

describe("a user's state", () => {
  const counter = (start, step) =>
    defineMeasurement({ start, step, totals: ({ n }) => ({ n }), result: (_, statistics) => statistics.rate('n') });

  test('is not replaced by what an assignment returns', async () => {
    const last = defineMeasurement({
      start: () => ({ last: undefined }),
      step: (state, event) => (state.last = event),
      result: (state) => state.last.time,
    });
    expect((await measured({ last })).last).toBeCloseTo(2000, -1);
  });

  test('may be an instance of a class, inside given too', async () => {
    class Count {
      n = 0;
      add(event) {
        this.n += Number(isForward(event));
      }
    }
    const free = (state) => !state.occupied(1);
    const own = counter(
      () => new Count(),
      (count, event) => count.add(event),
    );
    const both = await measured({ own: given(free, own), builtIn: given(free, rate(isForward)) });
    expect(both.own.value).toBeCloseTo(both.builtIn.value, 12);
    expect(both.own.value).toBeGreaterThan(1);
  });
});

describe('what cannot vary asks for no longer run', () => {
  test('a site that the condition fixes', async () => {
    const ahead = (state) => state.occupied(1);
    const { profile } = await measured({ profile: given(ahead, density()) });
    expect(profile.find(({ x }) => x === 1)).toMatchObject({ value: expect.closeTo(1, 12), converged: true });
  });

  test('a bin inside the hard core', async () => {
    const source = disks({ length: 10, width: 1.5, particles: 3, force: 0 }, { seed: 1, time: 2000 });
    const { profile } = await measured({ profile: density({ bins: 40 }) }, source);
    const inside = profile.filter(({ x }) => Math.abs(x) < 0.75);
    expect(inside).toHaveLength(6);
    for (const bin of inside) expect(bin).toMatchObject({ value: 0, error: 0, converged: true });
    expect(profile.find(({ x }) => x > 0.75 && x < 1).value).toBeGreaterThan(0);
  });
});
