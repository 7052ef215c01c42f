import { InputError } from '../../errors.js';
import type { Result } from '../../models/result.js';
import type { Estimate, Profile } from '../../statistics/estimate.js';
import { PowerSums } from '../../statistics/power-sums.js';
import { ReplicaAverages } from '../../statistics/replica-averages.js';
import { stackRows } from '../../statistics/stack-rows.js';
import { foldsOf } from '../measure.js';
import { ensembleFormOf } from './at-times.js';
import type { EnsembleFactory, EnsembleMeasurement } from './ensemble-measurement.js';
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
  measurement: EnsembleMeasurement;
  /** By time, by group of replicas and by sample. */
  cells: PowerSums[][][];
}

/** The ensemble forms of some measurements. One that averages over time is refused. */
export function ensembleFormsOf(measurements: unknown): { name: string; operator: string; create: EnsembleFactory }[] {
  return Object.entries(foldsOf(measurements)).map(([name, fold]) => ({
    name,
    operator: fold.operator,
    create: ensembleFormOf(name, fold),
  }));
}

function estimatesAt({ measurement, cells }: Entry, at: number, time: number): unknown {
  if (!measurement.jackknifed) return measurement.result(new ReplicaAverages(time, cells[at][0]));
  const groups = cells[at].filter(([{ count }]) => count > 0);
  const whole = measurement.sampled.map((sample, index) =>
    groups.reduce((all, group) => all.merge(group[index].data), new PowerSums(sample)),
  );
  return measurement.result(new ReplicaAverages(time, whole, groups));
}

/** Takes several measurements of many replicas at some times. */
export class EnsembleAccumulator {
  readonly sums: Sums = {};
  private readonly entries: Entry[];

  constructor(
    private readonly replica: Replica,
    measurements: unknown,
    private readonly times: readonly number[],
  ) {
    this.entries = ensembleFormsOf(measurements).map(({ name, operator, create }) => {
      const measurement = create(replica);
      return { name, quantity: measurement.quantity ?? operator, measurement, cells: this.allocate(name, measurement) };
    });
  }

  /** Reads the replica of this `number`, which has reached time number `at`. */
  read(at: number, number: number): void {
    this.replica.reach(this.times[at]);
    for (const { measurement, cells } of this.entries) {
      const sums = cells[at][number % cells[at].length];
      for (let sample = 0; sample < sums.length; sample++)
        sums[sample].add(measurement.sampled[sample].value(), measurement.sampled[sample].counts?.());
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
        entries.map(({ name, quantity, measurement }) => [
          name,
          { ...measurement.caption, ...(quantity !== name && { quantity }) },
        ]),
      ),
    };
  }

  private allocate(name: string, { sampled, jackknifed }: EnsembleMeasurement): Entry['cells'] {
    const { times } = this;
    const groups = jackknifed ? GROUPS : 1;
    const rows = times.length * sampled.reduce((sum, { bins = 0 }) => sum + bins, 0);
    const size = times.length * groups * sampled.reduce((sum, sample) => sum + PowerSums.sizeOf(sample), 0);
    const excess = Math.max(rows / LIMITS.rows, size / LIMITS.sums);
    if (excess > 1)
      throw new InputError(
        `${name} has ${rows} bins over all its times, and the limit is ${Math.floor(rows / excess)}: take fewer times, or leave it out`,
      );
    const data = new Float64Array(size);
    this.sums[name] = data;
    let end = 0;
    const group = (): PowerSums[] =>
      sampled.map((sample) => {
        end += PowerSums.sizeOf(sample);
        return new PowerSums(sample, data.subarray(end - PowerSums.sizeOf(sample), end));
      });
    return times.map(() => Array.from({ length: groups }, group));
  }
}
