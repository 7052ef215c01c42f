export interface Jump {
  from: number;
  to: number;
  rate: number;
}

/**
 * Solves an irreducible Markov chain by eliminating its states one at a time (Grassmann, Taksar and Heyman). No rate is
 * ever subtracted, so rare states keep their digits.
 */
export class StateReduction {
  readonly steady: Float64Array;
  private readonly rates: Float64Array[];
  private readonly exits: Float64Array;
  private readonly rank: number[] = [];

  /** `order` lists the states. `potential` is accurate only if the likely ones come first. */
  constructor(
    jumps: Jump[],
    private readonly order: number[],
  ) {
    const size = order.length;
    for (const [rank, state] of order.entries()) this.rank[state] = rank;
    const rates = order.map(() => new Float64Array(size));
    const exits = new Float64Array(size);
    for (const { from, to, rate } of jumps) rates[this.rank[from]][this.rank[to]] += rate;
    for (let last = size - 1; last > 0; last--) {
      for (let to = 0; to < last; to++) exits[last] += rates[last][to];
      for (let from = 0; from < last; from++) {
        const share = rates[from][last] / exits[last];
        if (share > 0) for (let to = 0; to < last; to++) rates[from][to] += share * rates[last][to];
      }
    }
    const weights = new Float64Array(size);
    weights[0] = 1;
    for (let to = 1; to < size; to++)
      for (let from = 0; from < to; from++) weights[to] += (weights[from] * rates[from][to]) / exits[to];
    const total = weights.reduce((sum, weight) => sum + weight);
    this.steady = Float64Array.from(this.rank, (rank) => weights[rank] / total);
    this.rates = rates;
    this.exits = exits;
  }

  /** A solution g of the Poisson equation Qg = −source, for a source of mean zero. */
  potential(source: Float64Array): Float64Array {
    const { rates, exits, order } = this;
    const values = Float64Array.from(order, (state) => source[state]);
    for (let last = order.length - 1; last > 0; last--) {
      values[last] /= exits[last];
      for (let from = 0; from < last; from++) values[from] += rates[from][last] * values[last];
    }
    values[0] = 0;
    for (let from = 1; from < order.length; from++)
      for (let to = 0; to < from; to++) values[from] += (rates[from][to] * values[to]) / exits[from];
    return Float64Array.from(this.rank, (rank) => values[rank]);
  }
}
