import type { MeanFieldEquations } from './equations.js';
import type { Skyline } from './skyline.js';

/**
 * How the steady field answers a small drift: −J⁻¹, but 0 along whatever the mean field conserves, where J is singular.
 * That is −J(J − σ)⁻², for a shift σ far below the rate of J's slowest mode.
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

  to(drift: Float64Array): Float64Array {
    return this.inverse(drift, (vector) => this.factors.solve(vector));
  }

  /** The φ for which φ · drift is what that adds to a quantity with this gradient. */
  potential(gradient: Float64Array): Float64Array {
    return this.inverse(gradient, (vector) => this.factors.solveTransposed(vector));
  }

  private inverse(vector: Float64Array, solve: (vector: Float64Array) => Float64Array): Float64Array {
    const once = solve(vector.slice());
    const twice = solve(once.slice());
    return once.map((value, index) => -(value + this.shift * twice[index]));
  }
}
