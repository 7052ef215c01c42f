import fc from 'fast-check';
import { predict } from 'tracerflow/theory';
import { whole } from './helpers.js';

export const modelOf = (params) => ('width' in params ? 'ssep2d' : 'ssep1d');
export const solve = (params, method) => predict(modelOf(params), params, { method }).measurements;

export const rate = fc.oneof({ arbitrary: whole(2, 30).map((tenths) => tenths / 10), weight: 4 }, fc.constant(0));
export const ringRates = { p: rate, q: rate, pSwap: rate, qSwap: rate };

/** A lattice with up to `most` tracers, and every particle on a given site. */
const placed = (length, width, most, own) =>
  fc
    .tuple(fc.shuffledSubarray([...Array(length * width).keys()], { minLength: 1 }), whole(1, most))
    .chain(([sites, wanted]) => {
      const count = Math.min(wanted, sites.length);
      const rowOf = (site) => Math.floor(site / length) + 1;
      const bath = sites.slice(count);
      return fc.array(fc.record(own), { minLength: count, maxLength: count }).map((rates) => ({
        length,
        ...(width > 1 && { width }),
        initial: { x: bath.map((site) => site % length), y: bath.map(rowOf) },
        tracers: rates.map((each, id) => ({
          ...each,
          x: sites[id] % length,
          ...(width > 1 && { tracerRow: rowOf(sites[id]) }),
        })),
      }));
    });
export const withMore = (lattices, more) =>
  fc.tuple(lattices, fc.record(more)).map(([one, other]) => ({ ...one, ...other }));
export const rings = (maxLength, most, own = ringRates) =>
  whole(3, maxLength).chain((length) => placed(length, 1, most, own));
export const anyRings = (maxLength, most) => withMore(rings(maxLength, most), { swapDistance: whole(1, 2) });
export const channels = (sizes, most) =>
  withMore(
    fc
      .constantFrom(...sizes)
      .chain(([length, width]) => placed(length, width, most, { p: rate, q: rate, sideRate: rate })),
    { sides: fc.constantFrom('walls', 'periodic'), epsilon: fc.constantFrom(0, 0.3, 1) },
  );
