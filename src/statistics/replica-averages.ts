import { type Estimate, withDoubt } from './estimate.js';
import { scatterOfGroups } from './groups.js';
import { PowerSums } from './power-sums.js';

/** What `Averages` is to a run, for an ensemble at one time: the `sums` of each sample over all the replicas. */
export class ReplicaAverages {
  /** `groups` are the same sums for each of some equal groups of replicas. Only a jackknife needs them. */
  constructor(
    readonly time: number,
    readonly sums: PowerSums[],
    private readonly groups: PowerSums[][] = [],
    readonly isJackknifeSample = false,
  ) {}

  /** The samples from `from` to `to` by themselves. */
  part(from: number, to: number): ReplicaAverages {
    const groups = this.groups.map((group) => group.slice(from, to));
    return new ReplicaAverages(this.time, this.sums.slice(from, to), groups, this.isJackknifeSample);
  }

  /** Errors for any smooth functions of the sums. `evaluate` runs once more for each group, with that left out. */
  jackknife(evaluate: (averages: ReplicaAverages) => ArrayLike<number>): Estimate[] {
    const { time, sums, groups } = this;
    const values = evaluate(this);
    const without = (group: PowerSums[]): PowerSums[] =>
      sums.map(({ shape, data }, at) => new PowerSums(shape, data.slice()).merge(group[at].data, -1));
    const rest = groups.map((group) => evaluate(new ReplicaAverages(time, without(group), [], true)));
    const [weights, numbers] = [new Float64Array(groups.length).fill(1), [...groups.keys()]];
    return Array.from(values, (value, at) => {
      const residuals = weights.map((_, group) => (value - rest[group][at]) * (1 - 1 / groups.length));
      const error = Math.sqrt(scatterOfGroups(residuals, weights, numbers).variance);
      return groups.length > 1 && Number.isFinite(error) ? withDoubt(value, error) : withDoubt(value, null, 'sparse');
    });
  }
}
