import { InputError } from '../../errors.js';
import { type Averages, TIME } from '../../statistics/averages.js';
import type { Estimate } from '../../statistics/estimate.js';
import { propagate, type WithErrors, withEstimates } from '../../statistics/propagate.js';
import { finiteNumber } from '../fold/fold.js';
import { strictly } from './user-options.js';

export type Total = number | ArrayLike<number>;

type Like<Sum, One, Many> = Sum extends number ? One : Many;

/** Gives error bars to the totals of a measurement. A total that is an array gives an array of estimates. */
export interface Statistics<Totals> {
  /** The time measured so far. */
  readonly duration: number;
  /** A total per unit time. */
  rate<Name extends keyof Totals>(total: Name): Like<Totals[Name], Estimate, Estimate[]>;
  /** One total over another. An array may be over a number, or over an array as long. */
  ratio<Name extends keyof Totals>(above: Name, below: keyof Totals): Like<Totals[Name], Estimate, Estimate[]>;
  /** Any smooth function of the totals per unit time. It may return a number, an array, or rows with a `value`. */
  estimate<Value>(
    formula: (rates: { [Name in keyof Totals]: Like<Totals[Name], number, number[]> }) => Value,
  ): WithErrors<Value>;
}

/** Where each of a user's totals lies in a fold's. `length` is absent for a number. */
export class TotalsLayout {
  private readonly places = new Map<string, { from: number; length?: number }>();
  private readonly size: number = 0;

  constructor(totals: Record<string, Total>) {
    for (const [name, total] of Object.entries(totals)) {
      const length = typeof total === 'object' ? total?.length : undefined;
      this.places.set(name, { from: this.size, length });
      this.size += length ?? 1;
    }
  }

  pack(totals: Record<string, Total>): Float64Array {
    const packed = new Float64Array(this.size);
    for (const [name, { from, length }] of this.places) {
      const total = totals[name];
      const owner = `totals (${name})`;
      if (length === undefined) packed[from] = finiteNumber(total as number, owner);
      else if (typeof total !== 'object' || total?.length !== length)
        throw new InputError(`the total ${name} must keep its length of ${length}: make it full size in start()`);
      else for (let at = 0; at < length; at++) packed[from + at] = finiteNumber(total[at], owner);
    }
    return packed;
  }

  statistics(averages: Averages): Statistics<Record<string, Total>> {
    const ratio = (above: string, below?: string): Estimate & Estimate[] => {
      const top = this.placeOf(above);
      const bottom = below === undefined ? { from: TIME } : this.placeOf(below);
      if (bottom.length !== undefined && bottom.length !== top.length)
        throw new InputError(`${above} cannot be divided by ${below}, which is an array of another length`);
      const stride = bottom.length === undefined ? 0 : 1;
      const estimates = averages.ratios(
        top.length ?? 1,
        (at) => top.from + at,
        (at) => bottom.from + stride * at,
      );
      return (top.length === undefined ? estimates[0] : estimates) as Estimate & Estimate[];
    };
    return {
      duration: averages.duration,
      rate: (name) => ratio(name),
      ratio,
      estimate: (formula) => {
        const { shape, estimates } = propagate('estimate', averages, (view) => formula(this.ratesIn(view)));
        return withEstimates(shape, estimates.values()) as never;
      },
    };
  }

  private placeOf(name: string): { from: number; length?: number } {
    return strictly(Object.fromEntries(this.places), 'there is no total named')[name];
  }

  private ratesIn(averages: Averages): Record<string, number | number[]> {
    const rate = (slot: number): number => averages.total(slot) / averages.duration;
    const rates = [...this.places].map(([name, { from, length }]) => [
      name,
      length === undefined ? rate(from) : Array.from({ length }, (_, at) => rate(from + at)),
    ]);
    return strictly(Object.fromEntries(rates), 'there is no total named');
  }
}
