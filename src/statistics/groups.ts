import { ratioDeviate } from './spectrum.js';

/** With fewer groups, Student's distribution has no variance. */
export const GROUPS_FOR_STUDENT = 4;
/** The replicas' own variance is taken from about this many cosine coefficients in all, and at least 3 of each. */
const OWN_COEFFICIENTS = { inAll: 24, each: 3 };

export interface Scatter {
  variance: number;
  /** How many groups of equal weight they are worth. */
  count: number;
  /** The factor on the variance with which ±2 errors from so few groups still cover 95%. */
  student: number;
}

/**
 * The variance of a sum of residuals, from the scatter of independent groups of its blocks.
 * It holds whatever lasts through a group, as one bead's own speed does.
 */
export function scatterOfGroups(series: Float64Array, weights: Float64Array, groups: number[] = []): Scatter {
  const sums = new Map<number, { residual: number; weight: number }>();
  let [residual, weight] = [0, 0];
  for (const [block, group] of groups.entries()) {
    if (weights[block] === 0) continue;
    const sum = sums.get(group) ?? { residual: 0, weight: 0 };
    sums.set(group, { residual: sum.residual + series[block], weight: sum.weight + Math.abs(weights[block]) });
    residual += series[block];
    weight += Math.abs(weights[block]);
  }
  if (sums.size < 2) return { variance: 0, count: sums.size, student: 1 };
  let [variance, squaredShares] = [0, 0];
  for (const sum of sums.values()) {
    const share = sum.weight / weight;
    // A heavy group pulls the mean towards itself, which hides part of its residual.
    if (share < 1 - 1e-9) variance += (sum.residual - share * residual) ** 2 / (1 - share);
    squaredShares += share ** 2;
  }
  const count = 1 / squaredShares + 1e-9;
  const effective = Math.max(count, GROUPS_FOR_STUDENT);
  return { variance, count, student: sums.size < GROUPS_FOR_STUDENT ? 1 : (effective - 1) / (effective - 3) };
}

/**
 * For replicas of one steady state, each with `blocks` successive entries in `series`. The variance of the sum is the
 * larger of two: that from the fluctuations within the replicas, and that from the scatter `between` them. An F test of
 * the two gives the `disagreement`, and beyond `alarm` only the scatter counts. What the start has left in all replicas
 * alike does not shrink with their number, and shows as `drift`.
 */
export function analyseReplicas(
  series: Float64Array,
  blocks: number,
  between: Scatter,
  alarm: number,
): { variance: number; drift: number; disagreement: number } {
  const replicas = series.length / blocks;
  const orders = Math.min(blocks - 1, Math.max(OWN_COEFFICIENTS.each, Math.ceil(OWN_COEFFICIENTS.inAll / replicas)));
  let [power, sharedPower] = [0, 0];
  for (let order = 1; order <= orders; order++) {
    const cosines = Array.from(
      { length: blocks },
      (_, block) => Math.SQRT2 * Math.cos((Math.PI * order * (block + 0.5)) / blocks),
    );
    let shared = 0;
    for (let first = 0; first < series.length; first += blocks) {
      let coefficient = 0;
      for (let block = 0; block < blocks; block++) coefficient += cosines[block] * series[first + block];
      power += coefficient ** 2;
      shared += coefficient;
    }
    sharedPower += shared ** 2 / replicas;
  }
  const freedom = replicas * orders;
  const own = power / orders;
  const disagreement = ratioDeviate(between.variance / own, between.count - 1, freedom);

  // The residuals add up to zero, so the sum of the first blocks is their excess over the later ones.
  let early = 0;
  for (let first = 0; first < series.length; first += blocks) early += series[first];
  const unshared = ((power - sharedPower) * replicas) / (freedom - orders);
  const drift = ratioDeviate((early ** 2 * blocks ** 2) / ((blocks - 1) * unshared), 1, freedom - orders);

  const scatter = between.variance * (disagreement > alarm ? between.student : 1);
  return { variance: Math.max((own * freedom) / (freedom - 2), scatter), drift, disagreement };
}
