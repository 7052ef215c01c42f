/** With fewer groups, Student's distribution has no variance. */
const GROUPS_FOR_STUDENT = 4;

/**
 * The variance of a sum of residuals, from the scatter of independent groups of its blocks, and how many groups of
 * equal weight they are worth. It holds whatever lasts through a group, as one bead's own speed does.
 */
export function scatterOfGroups(
  series: Float64Array,
  weights: Float64Array,
  groups: number[] = [],
): { variance: number; count: number } {
  const sums = new Map<number, { residual: number; weight: number }>();
  let [residual, weight] = [0, 0];
  for (const [block, group] of groups.entries()) {
    if (weights[block] === 0) continue;
    const sum = sums.get(group) ?? { residual: 0, weight: 0 };
    sums.set(group, { residual: sum.residual + series[block], weight: sum.weight + Math.abs(weights[block]) });
    residual += series[block];
    weight += Math.abs(weights[block]);
  }
  if (sums.size < 2) return { variance: 0, count: sums.size };
  let [variance, squaredShares] = [0, 0];
  for (const sum of sums.values()) {
    const share = sum.weight / weight;
    // A heavy group pulls the mean towards itself, which hides part of its residual.
    if (share < 1 - 1e-9) variance += (sum.residual - share * residual) ** 2 / (1 - share);
    squaredShares += share ** 2;
  }
  const count = 1 / squaredShares + 1e-9;
  const student = Math.max(count, GROUPS_FOR_STUDENT);
  return { variance: sums.size < GROUPS_FOR_STUDENT ? variance : (variance * (student - 1)) / (student - 3), count };
}
