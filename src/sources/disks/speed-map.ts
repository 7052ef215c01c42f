// The `speedmap` wall sends the speed u to u′ with C(u′) = 1 − C(u), where C is the distribution of the speeds that
// arrive at a wall in equilibrium, whose density is √(2/π) u² exp(−u²/2).

const logDensity = (speed: number): number => 0.5 * Math.log(2 / Math.PI) + 2 * Math.log(speed) - speed ** 2 / 2;

/** ln(C / (1 − C)), from whichever tail is small, so that neither loses digits. */
function logOdds(speed: number): number {
  const density = Math.exp(logDensity(speed));
  if (speed < 3) {
    let sum = 0;
    for (let term = speed / 3, odd = 5; sum + term > sum; term *= speed ** 2 / odd, odd += 2) sum += term;
    return Math.log(density * sum) - Math.log1p(-density * sum);
  }
  // Laplace's continued fraction for the normal tail.
  let fraction = speed;
  for (let depth = 60; depth > 0; depth--) fraction = speed + depth / fraction;
  const above = (density * (speed + 1 / fraction)) / speed ** 2;
  return Math.log1p(-above) - Math.log(above);
}

/** ln u′, by bisection. */
function logMapped(logSpeed: number): number {
  const target = -logOdds(Math.exp(logSpeed));
  let [low, high] = [-40, 3];
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    if (logOdds(Math.exp(middle)) < target) low = middle;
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
    const logSlope = incoming + logDensity(Math.exp(incoming)) - outgoing - logDensity(Math.exp(outgoing));
    table.set([outgoing, -spacing * Math.exp(logSlope)], 2 * knot);
  }
  return table;
}
