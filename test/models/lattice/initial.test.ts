import { firstValueFrom } from 'rxjs';
import { ssep1d, ssep2d } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { stepOf } from '../../../src/events/lattice/grid.js';
import { ssep1dModel } from '../../../src/models/lattice.js';
import { createRingEngine } from '../../../src/sources/lattice/engine.js';
import { expectAgreement } from '../../helpers.js';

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
    return batch.special.reduce((sum, row) => sum + stepOf(batch, row, 0), 0);
  });
  const deviations = ends.map((end) => end - 1.20538753);
  expectAgreement(meanOf(deviations), 0, { maxError: 0.006 });
  expectAgreement(meanOf(deviations.map((each) => each ** 2)), 1.27042418, { maxError: 0.01 });
  expectAgreement(meanOf(deviations.slice(1).map((each, at) => each * deviations[at])), 0, { maxError: 0.007 });
});
