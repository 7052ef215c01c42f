// The `speedmap` wall sends the speed u to u′ with C(u′) = 1 − C(u), where C is the distribution of the speeds that
// arrive at a wall in equilibrium, whose density is √(2/π) u² exp(−u²/2).

import { elementary } from './elementary.js';

const exp = (x: number): number => elementary().exp(x);
const log = (x: number): number => elementary().log(x);
const log1p = (x: number): number => elementary().log1p(x);

const logDensity = (speed: number): number => 0.5 * log(2 / Math.PI) + 2 * log(speed) - speed ** 2 / 2;

/** ln(C / (1 − C)), from whichever tail is small, so that neither loses digits. */
function logOdds(speed: number): number {
  const density = exp(logDensity(speed));
  if (speed < 3) {
    let sum = 0;
    for (let term = speed / 3, odd = 5; sum + term > sum; term *= speed ** 2 / odd, odd += 2) sum += term;
    return log(density * sum) - log1p(-density * sum);
  }
  // Laplace's continued fraction for the normal tail.
  let fraction = speed;
  for (let depth = 60; depth > 0; depth--) fraction = speed + depth / fraction;
  const above = (density * (speed + 1 / fraction)) / speed ** 2;
  return log1p(-above) - log(above);
}

/** ln u′, by bisection. */
function logMapped(logSpeed: number): number {
  const target = -logOdds(exp(logSpeed));
  let [low, high] = [-40, 3];
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    if (logOdds(exp(middle)) < target) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** ln u′ and its change per knot, at knots evenly spaced in ln u. */
export function tabulateSpeedMap(first: number, spacing: number, knots: number): Float64Array {
  const table = new Float64Array(2 * knots);
  for (let knot = 0; knot < knots; knot++) {
    const incoming = first + knot * spacing;
    const outgoing = logMapped(incoming);
    const logSlope = incoming + logDensity(exp(incoming)) - outgoing - logDensity(exp(outgoing));
    table.set([outgoing, -spacing * exp(logSlope)], 2 * knot);
  }
  return table;
}
