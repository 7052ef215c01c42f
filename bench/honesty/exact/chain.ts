import { Random } from '../random.js';
import type { Truth } from '../trial.js';
import { type Jump, StateReduction } from './state-reduction.js';

/** A total that grows at `held` per unit time in each state, and by `added` at each move. */
export interface Observable<State, Move> {
  held?(state: State): number | boolean;
  added?(move: Move, before: State): number | boolean;
}

export function sum<Item>(items: ArrayLike<Item>, term: (item: Item, index: number) => number): number {
  let total = 0;
  for (let index = 0; index < items.length; index++) total += term(items[index], index);
  return total;
}

/** Below this, the variance of a total is round-off. */
const NO_VARIANCE = 1e-22;
const INVERSE_ITERATIONS = 25;

/** The master equation of all the states that can be reached from one. Every move must have a way back. */
export class Chain<State, Move extends { rate: number }> {
  readonly states: State[];
  readonly moves: (Move & Jump)[] = [];
  readonly steady: Float64Array;
  /** The largest rate at which a state is left. */
  readonly fastest: number;
  /** One over the spectral gap of the symmetrised generator: every correlation decays at least this fast. */
  readonly relaxationTime: number;
  private readonly reduction: StateReduction;

  constructor(first: State, movesFrom: (state: State) => [Move, State][]) {
    this.states = [first];
    const numbers = new Map([[JSON.stringify(first), 0]]);
    for (const [from, state] of this.states.entries()) {
      for (const [move, next] of movesFrom(state).filter(([{ rate }]) => rate > 0)) {
        const key = JSON.stringify(next);
        if (!numbers.has(key)) numbers.set(key, this.states.push(next) - 1);
        this.moves.push({ ...move, from, to: numbers.get(key) as number });
      }
    }
    const order = [...this.states.keys()];
    const { steady } = new StateReduction(this.moves, order);
    const likelyFirst = order.toSorted((one, other) => steady[other] - steady[one]);
    this.steady = steady;
    this.reduction = new StateReduction(this.moves, likelyFirst);
    const exits = new Float64Array(order.length);
    for (const { from, rate } of this.moves) exits[from] += rate;
    this.fastest = Math.max(...exits);
    this.relaxationTime = this.slowestMode(likelyFirst);
  }

  /** The total's growth per unit time. */
  mean(observable: Observable<State, Move>): number {
    return this.average(this.growth(observable));
  }

  /**
   * The total less its mean is, but for a bounded part, a martingale that jumps by m at each move. Its variance per unit
   * time is Σ flux m², and (Σ flux m²)² / Σ flux m⁴ is the rate of the events that carry that variance.
   */
  noise(observable: Observable<State, Move>): { variance: number; eventRate: number } {
    const potential = this.reduction.potential(this.centred(this.growth(observable)));
    let [variance, fourth] = [0, 0];
    for (const move of this.moves) {
      const { from, to, rate } = move;
      const jump = Number(observable.added?.(move, this.states[from]) ?? 0) + potential[to] - potential[from];
      variance += this.steady[from] * rate * jump ** 2;
      fourth += this.steady[from] * rate * jump ** 4;
    }
    return { variance, eventRate: variance < NO_VARIANCE ? 0 : variance ** 2 / fourth };
  }

  rate(observable: Observable<State, Move>): Truth {
    return { value: this.mean(observable), eventRate: this.noise(observable).eventRate };
  }

  ratio(above: Observable<State, Move>, below: Observable<State, Move>): Truth {
    const value = this.mean(above) / this.mean(below);
    const { eventRate } = this.noise({
      held: (state) => Number(above.held?.(state) ?? 0) - value * Number(below.held?.(state) ?? 0),
      added: (...move) => Number(above.added?.(...move) ?? 0) - value * Number(below.added?.(...move) ?? 0),
    });
    return { value, eventRate: Math.min(eventRate, this.noise(below).eventRate || Infinity) };
  }

  private growth({ held, added }: Observable<State, Move>): Float64Array {
    const growth = Float64Array.from(this.states, (state) => Number(held?.(state) ?? 0));
    if (added) for (const move of this.moves) growth[move.from] += move.rate * +added(move, this.states[move.from]);
    return growth;
  }

  private average(values: Float64Array): number {
    return sum(values, (value, state) => value * this.steady[state]);
  }

  private centred(values: Float64Array): Float64Array {
    const mean = this.average(values);
    return values.map((value) => value - mean);
  }

  private slowestMode(order: number[]): number {
    const { steady } = this;
    const bothWays = this.moves.flatMap(({ from, to, rate }) => [
      { from, to, rate: rate / 2 },
      { from: to, to: from, rate: ((steady[from] / steady[to]) * rate) / 2 },
    ]);
    const symmetrised = new StateReduction(bothWays, order);
    const random = new Random('mode');
    let mode = this.centred(steady.map(() => random.normal()));
    let time = 0;
    for (let iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
      const next = this.centred(symmetrised.potential(mode));
      time = Math.sqrt(this.average(next.map((value) => value ** 2)));
      mode = next.map((value) => value / time);
    }
    return time;
  }
}
