import fc from 'fast-check';
import { predict } from 'tracerflow/theory';
import { whole } from './helpers.js';

export const positive = (decades) => whole(-100 * decades, 100 * decades).map((power) => 10 ** (power / 100));
export const rate = (decades) =>
  fc.oneof({ arbitrary: positive(decades), weight: 5 }, fc.constantFrom(0, 1, 1 + 1e-12));

export const rings = (maxLength, decades = 2, epsilon = rate(decades)) =>
  whole(2, maxLength).chain((length) =>
    fc.record({
      length: fc.constant(length),
      particles: whole(0, length - 1),
      p: rate(decades),
      q: rate(decades),
      epsilon,
    }),
  );

export const channels = (maxLength, maxWidth, decades = 2) =>
  fc.tuple(whole(2, maxLength), whole(1, maxWidth)).chain(([length, width]) =>
    fc.record({
      length: fc.constant(length),
      width: fc.constant(width),
      tracerRow: whole(1, width),
      particles: whole(0, length * width - 1),
      p: rate(decades),
      q: rate(decades),
    }),
  );

export const probed = (channel) =>
  fc.tuple(channel, whole(0, 9), positive(2)).map(([params, column, lambda]) => ({
    ...params,
    probeColumn: 1 + (column % (params.length - 1)),
    lambda,
  }));

export const solve = (params, method) =>
  predict('width' in params ? 'ssep2d' : 'ssep1d', params, { method }).measurements;
