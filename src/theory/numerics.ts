/** The point in [low, high] at which `isPast` turns true, to round-off; the end where it holds is returned. */
export function bisect(low: number, high: number, isPast: (point: number) => boolean): number {
  let [before, past] = [low, high];
  for (let step = 0; step < 80; step++) {
    const middle = (before + past) / 2;
    if (middle === before || middle === past) break;
    if (isPast(middle)) past = middle;
    else before = middle;
  }
  return past;
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value));
}

/** 1 + a + … + a^(terms − 1) for a = 1 − `loss`, without cancellation as `loss` → 0. */
export function geometricSum(loss: number, terms: number): number {
  return loss === 0 || terms === 0 ? terms : -Math.expm1(terms * Math.log1p(-loss)) / loss;
}

/** The mean of `geometricSum(loss, n)` over n = 0 … count − 1. */
export function meanGeometricSum(loss: number, count: number): number {
  if (loss * count > 0.1) return (1 - geometricSum(loss, count) / count) / loss;
  // The closed form cancels here, and its binomial series gains a digit or more with each term.
  let sum = 0;
  let term = (count - 1) / 2;
  for (let order = 2; order < 14; order++) {
    sum += term;
    term *= (-loss * (count - order)) / (order + 1);
  }
  return sum;
}

export function erf(x: number): number {
  if (Math.abs(x) > 6) return Math.sign(x);
  // All terms of this series have one sign, unlike Taylor's.
  let sum = 0;
  for (let n = 1, term = x; sum + term !== sum; n++) {
    sum += term;
    term *= (2 * x * x) / (2 * n + 1);
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** e^(x²) erfc(x), which keeps its digits far out in the tail. */
export function scaledErfc(x: number): number {
  if (x < 2) return Math.exp(x * x) * (1 - erf(x));
  let fraction = x;
  for (let depth = 60; depth > 0; depth--) fraction = x + depth / 2 / fraction;
  return 1 / (Math.sqrt(Math.PI) * fraction);
}

/** The first four cumulants, from the first four moments. */
export function cumulantsFromMoments([mean, second, third, fourth]: number[]): number[] {
  const variance = second - mean ** 2;
  const skew = third - 3 * mean * variance - mean ** 3;
  return [mean, variance, skew, fourth - 4 * mean * skew - 6 * mean ** 2 * variance - mean ** 4 - 3 * variance ** 2];
}
