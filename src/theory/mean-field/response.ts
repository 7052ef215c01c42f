import type { MeanFieldEquations } from './equations.js';
import type { Skyline } from './skyline.js';

/**
 * How the steady field answers a small drift: −J⁻¹. J is singular along whatever is conserved, where a real drift is 0, so
 * it is shifted by a rate far below that of its slowest mode.
 */
export class Response {
  private readonly factors: Skyline;

  constructor(
    equations: MeanFieldEquations,
    z: Float64Array,
    private readonly shift: number,
  ) {
    this.factors = equations.linearise(z, shift);
  }

  /** −J⁻¹ `drift`. */
  to(drift: Float64Array): Float64Array {
    return this.factors.solve(drift.map((rate) => -rate));
  }

  /** The φ for which φ · drift is what that adds to a quantity with this gradient. */
  potential(gradient: Float64Array): Float64Array {
    const once = this.factors.solveTransposed(gradient.slice());
    // A second solve takes out what is conserved, which the first has magnified by 1/shift.
    const twice = this.factors.solveTransposed(once.slice());
    return once.map((value, index) => -(value + this.shift * twice[index]));
  }
}
