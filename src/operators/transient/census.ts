import { InputError } from '../../errors.js';
import type { Result } from '../../models/result.js';
import type { Estimate, Profile } from '../../statistics/estimate.js';
import { PowerSums } from '../../statistics/power-sums.js';
import { withJackknife } from '../../statistics/replicas.js';
import { stackRows } from '../../statistics/stack-rows.js';
import { foldsOf } from '../measure.js';
import { gaugeOf } from './at-times.js';
import type { Gauge, GaugeFactory } from './gauge.js';
import type { Replica } from './replica.js';

/** The power sums of some replicas, by measurement. Their size does not depend on the number of replicas. */
export type Sums = Record<string, Float64Array>;

/** A measurement as an ensemble gives it: rows that have a `time`. */
export type AtTimes<Value> = Value extends Estimate
  ? (Value & { time: number })[]
  : Value extends (infer Row)[]
    ? (Row & { time: number })[]
    : { [Name in keyof Value]: AtTimes<Value[Name]> };

/** An ensemble's measurements. Of the built-in ones, only those that were asked for are there. */
export type EnsembleMeasurements = Record<string, unknown> &
  AtTimes<{ cumulants: (Estimate & { order: number })[]; density: Profile; displacementDensity: Profile }>;

const GROUPS = 64;
const LIMITS = { rows: 500_000, sums: 2 ** 24 };

interface Entry {
  name: string;
  quantity: string;
  gauge: Gauge;
  /** By time, by group of replicas and by sample. */
  cells: PowerSums[][][];
}

/** The ensemble forms of some measurements. One that averages over time is refused. */
export function gaugesOf(measurements: unknown): { name: string; operator: string; create: GaugeFactory }[] {
  return Object.entries(foldsOf(measurements)).map(([name, fold]) => ({
    name,
    operator: fold.operator,
    create: gaugeOf(name, fold),
  }));
}

function estimatesAt({ gauge, cells }: Entry, at: number, time: number): unknown {
  if (!gauge.jackknifed) return gauge.result(cells[at][0], time);
  const groups = cells[at].filter(([{ count }]) => count > 0);
  const whole = gauge.dials.map((dial, index) =>
    groups.reduce((all, group) => all.merge(group[index].data), new PowerSums(dial)),
  );
  const without = (group: PowerSums[]): PowerSums[] =>
    whole.map(({ shape, data }, index) => new PowerSums(shape, data.slice()).merge(group[index].data, -1));
  const leftOut = groups.map((group) => gauge.result(without(group), time));
  return withJackknife(gauge.result(whole, time), leftOut);
}

/** Takes several measurements of many replicas at some times. */
export class Census {
  readonly sums: Sums = {};
  private readonly entries: Entry[];

  constructor(
    private readonly replica: Replica,
    measurements: unknown,
    private readonly times: readonly number[],
  ) {
    this.entries = gaugesOf(measurements).map(({ name, operator, create }) => {
      const gauge = create(replica);
      return { name, quantity: gauge.quantity ?? operator, gauge, cells: this.allocate(name, gauge) };
    });
  }

  /** Reads the replica of this `number`, which has reached time number `at`. */
  read(at: number, number: number): void {
    this.replica.reach(this.times[at]);
    for (const { gauge, cells } of this.entries) {
      const sums = cells[at][number % cells[at].length];
      for (let dial = 0; dial < sums.length; dial++)
        sums[dial].add(gauge.dials[dial].value(), gauge.dials[dial].counts?.());
    }
  }

  /** Takes in the replicas whose sums another job took, of the same measurements. */
  merge(other: Sums): void {
    for (const { name, cells } of this.entries) {
      if (other[name]?.length !== this.sums[name].length)
        throw new InputError(`the sums kept for ${name} are of another measurement: choose another folder`);
      let from = 0;
      for (const cell of cells.flat(2)) {
        cell.merge(other[name].subarray(from, from + cell.data.length));
        from += cell.data.length;
      }
    }
  }

  result(): Pick<Result, 'measurements' | 'captions'> {
    const { entries, times } = this;
    const rowsOf = (entry: Entry): unknown =>
      stackRows(
        'time',
        times.map((time, at) => [time, estimatesAt(entry, at, time)]),
      );
    return {
      measurements: Object.fromEntries(entries.map((entry) => [entry.name, rowsOf(entry)])),
      captions: Object.fromEntries(
        entries.map(({ name, quantity, gauge }) => [
          name,
          { ...gauge.caption, ...(quantity !== name && { quantity }) },
        ]),
      ),
    };
  }

  private allocate(name: string, { dials, jackknifed }: Gauge): Entry['cells'] {
    const { times } = this;
    const groups = jackknifed ? GROUPS : 1;
    const rows = times.length * dials.reduce((sum, { bins = 0 }) => sum + bins, 0);
    const size = times.length * groups * dials.reduce((sum, dial) => sum + PowerSums.sizeOf(dial), 0);
    const excess = Math.max(rows / LIMITS.rows, size / LIMITS.sums);
    if (excess > 1)
      throw new InputError(
        `${name} has ${rows} bins over all its times, and the limit is ${Math.floor(rows / excess)}: take fewer times, or leave it out`,
      );
    const data = new Float64Array(size);
    this.sums[name] = data;
    let end = 0;
    const group = (): PowerSums[] =>
      dials.map((dial) => {
        end += PowerSums.sizeOf(dial);
        return new PowerSums(dial, data.subarray(end - PowerSums.sizeOf(dial), end));
      });
    return times.map(() => Array.from({ length: groups }, group));
  }
}
