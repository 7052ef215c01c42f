import { meanRate, type RateDiagram } from '../../models/kinetics/rate-diagram.js';
import { memoised } from '../../models/memoised.js';
import { HOLE, type Offset, siteAt } from '../../models/rules/table.js';
import type { Variables } from './variables.js';

/** Takes ∂f/∂c for one row of f and one variable, whose c is `chance`. A letter's c rises at the hole's expense. */
export type AddSlope = (row: number, column: number, chance: number, slope: number) => void;

/** The chance of each letter at each site, given one state of the tracer. */
export class LocalField {
  state = 0;
  /** For each state, `variables.ofSite` of every site. */
  readonly indices: Int32Array[];
  /** A site's letters and then a wall, from site × `stride` on. What lies beyond a wall counts as one more site. */
  readonly chances: Float64Array;
  readonly stride: number;
  /** Of the last `rateAt`: the sites that it read, and the rate's `slopes` there, as `meanRate` gives them. */
  readonly read: Int32Array;
  readonly slopes: Float64Array;
  private readonly starts: Int32Array;
  private readonly shifts = new Map<number, Int32Array>();
  private readonly shiftsOfReads = memoised(({ reads }: RateDiagram) => reads.map((offset) => this.shifted(offset)));

  /** `more` are any rates that it must read beside those of the table. */
  constructor(
    readonly variables: Variables,
    more: RateDiagram[] = [],
  ) {
    const { sites, slots, kinetics } = variables;
    const mostReads = [...kinetics.moves.map(({ rate }) => rate), ...more].reduce(
      (most, { reads }) => Math.max(most, reads.length),
      0,
    );
    this.indices = variables.states.map((_, state) =>
      new Int32Array(sites).map((_, site) => variables.ofSite(state, site)),
    );
    this.stride = slots.length + 1;
    this.chances = new Float64Array((sites + 1) * this.stride).fill(1, -1);
    [this.read, this.starts] = [new Int32Array(mostReads), new Int32Array(mostReads)];
    this.slopes = new Float64Array(mostReads * this.stride);
  }

  /** Takes the chances from z. In a state that has no weight, they are those of the commonest state. */
  load(z: Float64Array, state: number): void {
    const { variables, chances, stride } = this;
    const { sites, letters, states } = variables;
    const weights = states.map((_, each) => z[variables.ofState(each)]);
    const source = weights[state] > 1e-100 ? state : weights.indexOf(Math.max(...weights));
    this.state = state;
    chances.fill(0, 0, sites * stride);
    for (let site = 0; site < sites; site++) {
      const first = this.indices[source][site];
      let left = 1;
      for (let slot = 0; slot < letters.length; slot++) {
        chances[site * stride + letters[slot]] = z[first + slot] / weights[source];
        left -= z[first + slot] / weights[source];
      }
      chances[site * stride + HOLE] = left;
    }
    const { site, letter } = states[state];
    chances.fill(0, site * stride, (site + 1) * stride)[site * stride + letter] = 1;
  }

  /** For each site, the one at an offset from it. Beyond a wall it is the number of sites. */
  shifted({ dx, dy }: Offset): Int32Array {
    const { kinetics, sites } = this.variables;
    const key = 1000 * dx + dy;
    if (!this.shifts.has(key)) {
      const { width } = kinetics;
      const targets = new Int32Array(sites).map((_, site) =>
        siteAt(kinetics, Math.floor(site / width) + dx, (site % width) + 1 + dy),
      );
      this.shifts.set(
        key,
        targets.map((site) => (site < 0 ? sites : site)),
      );
    }
    return this.shifts.get(key) as Int32Array;
  }

  /** The mean rate of a move that starts at `origin`, if its own sites hold their letters. */
  rateAt(rate: RateDiagram, origin: number, withSlopes: boolean): number {
    if (rate.reads.length === 0) return rate.nodes[0].rate;
    const shifts = this.shiftsOfReads(rate);
    for (let index = 0; index < shifts.length; index++) {
      this.read[index] = shifts[index][origin];
      this.starts[index] = this.read[index] * this.stride;
    }
    return meanRate(rate, this.chances, this.starts, withSlopes ? this.slopes : undefined);
  }
}
