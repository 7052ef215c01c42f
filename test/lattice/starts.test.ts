// Where the tracers and the bath start, what is refused, and replicas from one engine.
import { firstValueFrom, lastValueFrom, map, of } from 'rxjs';
import { density, gap, InputError, latticeStart, rowShare, ssep1d, ssep2d, velocities, velocity } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { tracerStep } from '../../src/events/grid.js';
import { ssep1dModel, ssep2dModel } from '../../src/models/lattice.js';
import { createRingEngine } from '../../src/sources/lattice/engine.js';
import { expectAgreement } from '../helpers.js';

async function placesOf(source) {
  const { x, y } = (await firstValueFrom(source)).configuration;
  return { x: [...x], y: [...y] };
}

function meanOf(values) {
  const value = values.reduce((sum, each) => sum + each) / values.length;
  const squares = values.reduce((sum, each) => sum + (each - value) ** 2, 0);
  return { value, error: Math.sqrt(squares / values.length / (values.length - 1)) };
}

function replicasOf(params, count, read) {
  const engine = createRingEngine(ssep1dModel.parse(params), 1);
  return Array.from({ length: count }, (_, replica) => {
    engine.restart(replica);
    return read(engine);
  });
}

describe('the start', () => {
  test('spreads tracers evenly, unless they have places of their own', async () => {
    expect((await placesOf(ssep1d({ length: 10, particles: 0, tracers: 4 }))).x).toEqual([0, 2, 5, 7]);
    const tracers = [{ x: 3 }, { tracerRow: 1 }];
    expect(await placesOf(ssep2d({ length: 9, particles: 0, tracers }))).toEqual({ x: [3, 4], y: [3, 1] });
  });

  test('that is even counts from the first tracer, and makes a chequerboard of a channel', async () => {
    const ring = { length: 10, particles: 4, initial: 'even' };
    expect((await placesOf(ssep1d(ring))).x).toEqual([0, 2, 4, 6, 8]);
    expect((await placesOf(ssep1d({ ...ring, tracers: [{ x: 5 }] }))).x).toEqual([5, 7, 9, 1, 3]);
    const { x, y } = await placesOf(ssep2d({ length: 6, width: 4, particles: 11, initial: 'even' }));
    expect(x.filter((column, id) => (column + y[id]) % 2 === 0)).toHaveLength(12);
  });

  test('on given sites numbers the particles in their order, and counts them', async () => {
    const initial = { x: [4, 0, 4], y: [1, 2, 5] };
    expect(await placesOf(ssep2d({ initial }))).toEqual({ x: [0, 4, 0, 4], y: [3, 1, 2, 5] });
  });

  test('with a step is drawn anew for each replica, uniformly on each side', () => {
    const params = { length: 8, particles: 4, tracers: [{ x: 6 }], initial: { ahead: 3 } };
    const starts = replicasOf(params, 4000, (engine) => [...engine.start().configuration.x]);
    expect(starts.every((x) => x.filter((column) => column === 7 || column <= 2).length === 3)).toBe(true);
    for (const [column, chance] of [3 / 4, 3 / 4, 3 / 4, 1 / 3, 1 / 3, 1 / 3, 1, 3 / 4].entries())
      expectAgreement(meanOf(starts.map((x) => Number(x.includes(column)))), chance, { maxError: 0.008 });
  });
});

test('replicas from given sites have the exact first two cumulants, and neighbours are uncorrelated', () => {
  const params = { length: 10, p: 1.6, q: 0.4, epsilon: 0, initial: { x: [2, 4, 6, 8] } };
  const ends = replicasOf(params, 40_000, (engine) => {
    const batch = engine.advance(4);
    return batch.special.reduce((sum, row) => sum + tracerStep(batch, row), 0);
  });
  const deviations = ends.map((end) => end - 1.20538753);
  expectAgreement(meanOf(deviations), 0, { maxError: 0.006 });
  expectAgreement(meanOf(deviations.map((each) => each ** 2)), 1.27042418, { maxError: 0.01 });
  expectAgreement(meanOf(deviations.slice(1).map((each, at) => each * deviations[at])), 0, { maxError: 0.007 });
});

test('a new parameter at its default stays out of the parameters', () => {
  const defaults = { tracers: [{}], initial: 'uniform' };
  expect(ssep1dModel.parse({ ...defaults, swapDistance: 1 })).toStrictEqual(ssep1dModel.parse({}));
  expect(JSON.stringify(ssep2dModel.parse({ ...defaults, sideRate: 0, sides: 'walls', epsilon: 0 }))).toBe(
    '{"length":81,"width":5,"particles":150,"p":1.5,"q":0.5,"tracerRow":3}',
  );
});

test.each([
  [() => ssep1d({ tracers: [{ x: 3 }, { x: 3 }] }), /tracers 0 and 1 both start at x = 3/],
  [() => ssep1d({ length: 5, particles: 0, tracers: 6 }), /tracers must be at most 5/],
  [() => ssep1d({ length: 5, particles: 3, tracers: 3 }), /particles must be at most 2, as the tracers take 3/],
  [() => ssep1d({ tracers: 1e9 }), /tracers must be a count from 1 to 10000/],
  [() => ssep1d({ tracers: [] }), /tracers must be a count/],
  [() => ssep1d({ tracers: [{}, { pswap: 1 }] }), /tracers\[1\]: a tracer has no parameter "pswap"; it takes x, p/],
  [() => ssep1d({ tracers: [{ p: -1 }] }), /tracers\[0\]: p must be a number from 0/],
  [() => ssep1d({ tracers: [3] }), /tracers\[0\]: .* an object; got 3/],
  [() => ssep1d({ tracers: [{ x: 500 }] }), /tracers\[0\]: x must be .* 0 to 499/],
  [() => ssep2d({ tracers: [{ tracerRow: 6 }] }), /tracers\[0\]: tracerRow must be .* the width/],
  [() => ssep1d({ tracers: 200, p: 1e6 }), /sum of the tracers' rates/],
  [() => ssep1d({ length: 2, particles: 1, swapDistance: 2 }), /length must be at least 3 with swapDistance 2/],
  [() => ssep2d({ swapDistance: 2 }), /ssep2d has no parameter "swapDistance"/],
  [() => ssep2d({ sides: 'periodic', probeColumn: 1 }), /periodic sides have none/],
  [() => ssep1d({ initial: 'step' }), /initial must be uniform, even/],
  [() => ssep1d({ initial: { ahead: 100 } }), /ahead must be from 0 to 99/],
  [() => ssep1d({ length: 8, particles: 6, initial: { ahead: 2 } }), /ahead must be from 3 to 4/],
  [() => ssep1d({ initial: { x: [1, 1] } }), /x = 1: it is listed twice/],
  [() => ssep1d({ initial: { x: [0] } }), /x = 0: a tracer starts there/],
  [() => ssep1d({ initial: { x: [-1] } }), /x runs from 0 to 499/],
  [() => ssep1d({ particles: 3, initial: { x: [1] } }), /particles must be 1, the number of sites in initial/],
  [() => ssep2d({ initial: { x: [1] } }), /needs a y/],
])('bad input %# is refused by name', (make, message) => {
  expect(make).toThrow(message);
  expect(make).toThrow(InputError);
});

test('a measurement that has no meaning is refused by name', async () => {
  await expect(lastValueFrom(ssep1d({}, { time: 1 }).pipe(gap()))).rejects.toThrow(/gap needs two tracers/);
  await expect(lastValueFrom(ssep1d({}, { time: 1 }).pipe(rowShare()))).rejects.toThrow(/rowShare needs .* rows/);
});

test("a start event's tracers are honoured, or refused", async () => {
  const renamed = map((event) => (event.kind === 'start' ? { ...event, tracers: [3] } : event));
  for (const measurement of [velocity(), density()])
    await expect(lastValueFrom(ssep1d({}, { time: 1 }).pipe(renamed, measurement))).rejects.toThrow(
      /tracers must be particle 0/,
    );
  const own = of(
    latticeStart({ model: 'own', params: { length: 6 }, x: [0, 2, 3], tracers: 2 }),
    { kind: 'exchange', time: 1, index: 0, tracer: 1, particle: 2, x: 2, y: 1, dx: 1, dy: 0 },
    { kind: 'end', time: 4, index: 1 },
  );
  expect((await lastValueFrom(own.pipe(velocities()))).map(({ value }) => value)).toEqual([0, 0.25]);
  expect((await lastValueFrom(own.pipe(density()))).map(({ value }) => value)).toEqual([0, 0, 0, 0.75, 0.25]);
});

test.each([
  [{ tracers: 2 }, true],
  [{ tracers: [{ x: 0 }, { x: 3, pSwap: 1 }, { x: 5 }] }, true],
  [{ tracers: [{ x: 8 }, { x: 0 }, { x: 1 }] }, false],
  [{ tracers: [{}, { qSwap: 0.1 }] }, false],
  [{ tracers: 2, initial: 'even' }, false],
  [{ tracers: 2, particles: 0 }, false],
])('whether the steady state of %j depends on the seed: %s', (params, warns) => {
  const warnings = [];
  ssep1d({ length: 9, particles: 3, epsilon: 0, ...params }, { onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual(warns ? [expect.stringContaining('depends on the seed')] : []);
});

// Each beside the slowest mode of its master equation.
test.each([
  [ssep1dModel, { length: 9, particles: 4, p: 1, q: 1, pSwap: 0.01, qSwap: 0.01, tracers: 2 }, 211],
  [ssep1dModel, { length: 12, particles: 5, p: 1.6, q: 0.4, pSwap: 0.5, qSwap: 1.25 }, 2.8],
  [ssep2dModel, { length: 3, width: 3, particles: 4, sideRate: 0.02 }, 101],
  [ssep2dModel, { length: 3, width: 3, particles: 4, sideRate: 0.02, sides: 'periodic' }, 34],
])('relaxation time %# is near the exact one', (model, params, exact) => {
  expect(Math.abs(Math.log(model.relaxationTime(model.parse(params)) / exact))).toBeLessThan(0.3);
});
