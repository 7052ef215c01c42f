/** The binomial coefficient, which is Infinity beyond the range of a double. */
export function countSubsets(places: number, chosen: number): number {
  const fewer = Math.min(chosen, places - chosen);
  let count = 1;
  for (let index = 1; index <= fewer && Number.isFinite(count); index++)
    count = (count * (places - fewer + index)) / index;
  return count;
}

export const firstSubset = (chosen: number): Int32Array => new Int32Array(chosen).map((_, index) => index);

/** Steps to the next subset, in the order that compares the greatest members first. */
export function nextSubset(places: Int32Array): void {
  let index = 0;
  for (; index + 1 < places.length && places[index] + 1 === places[index + 1]; index++) places[index] = index;
  if (places.length > 0) places[index]++;
}
