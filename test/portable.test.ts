// What stands in for Node's own modules in the core, against those modules.
import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deriveSeed, generatorState } from '../src/sources/seed.js';
import { fitWeights } from '../src/statistics/fit.js';
import { isSameData } from '../src/statistics/sameness.js';

test('seeds are hashed as in the first release', () => {
  fc.assert(
    fc.property(fc.maxSafeNat(), fc.string({ unit: 'binary', maxLength: 80 }), (seed, label) => {
      const state = createHash('shake256', { outputLength: 128 }).update(`tracerflow ${seed}`).digest();
      expect(generatorState(seed)).toEqual(new Uint8Array(state));
      const digest = createHash('sha256').update(`tracerflow ${seed} ${label}`).digest();
      expect(deriveSeed(seed, label)).toBe(Number(digest.readBigUInt64LE() >> 11n));
    }),
    { seed: 1 },
  );
});

test('data are the same when Node finds them so', () => {
  const samples = () => [
    ...[NaN, 1, '1', null, undefined, 1n, [1, 2], [2, 1], { a: 1, b: 2 }, { b: 2, a: 1 }, { a: 2, b: 1 }],
    ...[new Date(1), new Date(2), Float64Array.of(1, NaN), Float64Array.of(NaN, 1), Float32Array.of(1, NaN)],
    ...[new Set([1, 2]), new Set([2, 1]), new Set([1]), Uint8Array.of(1).buffer, Uint8Array.of(2).buffer],
    ...[
      { a: [1], b: [2] },
      { b: [2], a: [1] },
      { a: [2], b: [1] },
    ].map((record) => new Map(Object.entries(record))),
  ];
  const table = (same) => samples().map((one) => samples().map((other) => same(one, other)));
  expect(table(isSameData)).toEqual(table(isDeepStrictEqual));
});

test('the weights of a fit are those of least squares', () => {
  // The slope through equally spaced points is Σ x y / Σ x², about their middle.
  const places = [-2, -1, 0, 1, 2];
  const slope = fitWeights(
    places.map((x) => [1, x + 7]),
    [0, 1],
  );
  for (const [at, x] of places.entries()) expect(slope[at]).toBeCloseTo(x / 10, 14);

  const [nodes, powers] = [20, 9].map((length) => Array.from({ length }, (_, at) => at + 1));
  const design = nodes.map((node) => powers.map((power) => (node / 20) ** power));
  const weights = fitWeights(
    design,
    powers.map((power) => 1 / power),
  );
  for (const power of powers)
    expect(weights.reduce((sum, weight, at) => sum + weight * design[at][power - 1], 0)).toBeCloseTo(1 / power, 12);
});
