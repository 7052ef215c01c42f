// The mean field of any rule table: dz/dt = F(z), with the sites taken as independent given the tracer's state s.
// In a real configuration nothing is left to chance, and F is the exact mean rate of change of the variables.
//
// F is a sum over s of P(s) × f(c), where c = P(s, letter at a site) / P(s), and f is linear in each site's c.

import type { Kinetics } from '../../models/kinetics/kinetics.js';
import { addBathDrift, addBathSlopes } from './bath-terms.js';
import { type AddSlope, LocalField } from './local-field.js';
import { type Entries, Skyline } from './skyline.js';
import { addTracerDrift, addTracerSlopes, tracerMoveRate, varyNearSites } from './tracer-terms.js';
import { Variables } from './variables.js';

export class MeanFieldEquations {
  readonly variables: Variables;
  private readonly field: LocalField;
  private skyline?: Skyline;

  constructor(kinetics: Kinetics) {
    this.variables = new Variables(kinetics);
    this.field = new LocalField(this.variables);
  }

  /** F(z), the tracer's velocity v(z), and how often each of the table's moves happens. */
  evaluate(z: Float64Array): { drift: Float64Array; velocity: number; fluxes: Float64Array } {
    const { variables, field } = this;
    const [drift, fluxes] = [new Float64Array(z.length), new Float64Array(variables.kinetics.moves.length)];
    let velocity = 0;
    for (const [state, { moves }] of variables.states.entries()) {
      const weight = z[variables.ofState(state)];
      if (weight === 0) continue;
      field.load(z, state);
      addBathDrift(field, weight, drift, fluxes);
      for (const move of moves) {
        const flux = addTracerDrift(field, move, weight, drift);
        fluxes[move.move.index] += flux;
        velocity += flux * move.step.dx;
      }
    }
    return { drift, velocity, fluxes };
  }

  /** The entries of J, the Jacobian of F at z. Which places are named does not depend on z. */
  jacobian(z: Float64Array): Entries {
    const { variables, field } = this;
    return (add) => {
      for (const [state, { moves }] of variables.states.entries()) {
        field.load(z, state);
        // The derivative by P(s) is f, less c × ∂f/∂c.
        const byWeight = new Float64Array(z.length);
        for (const move of moves) addTracerDrift(field, move, 1, byWeight);
        const addSlope: AddSlope = (row, column, chance, slope) => {
          add(row, column, slope);
          byWeight[row] -= chance * slope;
        };
        addBathSlopes(field, addSlope, byWeight);
        addTracerSlopes(field, addSlope);
        for (let row = 0; row < z.length; row++) add(row, variables.ofState(state), byWeight[row]);
      }
    };
  }

  /** The factors of J − `shift`, which last until the next call. J alone is singular along whatever is conserved. */
  linearise(z: Float64Array, shift: number): Skyline {
    this.skyline ??= new Skyline(z.length, this.jacobian(z));
    return this.skyline.factorise(this.jacobian(z), shift);
  }

  /** The gradient of v at z. */
  velocityGradient(z: Float64Array): Float64Array {
    const { variables, field } = this;
    const gradient = new Float64Array(z.length);
    for (const [state, { moves }] of variables.states.entries()) {
      field.load(z, state);
      const velocity = (): number => moves.reduce((sum, move) => sum + move.step.dx * tracerMoveRate(field, move), 0);
      const before = velocity();
      gradient[variables.ofState(state)] = before;
      varyNearSites(field, (column, chance) => {
        gradient[column] = velocity() - before;
        gradient[variables.ofState(state)] -= chance * gradient[column];
      });
    }
    return gradient;
  }
}
