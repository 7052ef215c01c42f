/** The binomial coefficient, which is Infinity beyond the range of a double. */
export function countSubsets(places: number, chosen: number): number {
  const fewer = Math.min(chosen, places - chosen);
  let count = 1;
  for (let index = 1; index <= fewer && Number.isFinite(count); index++)
    count = (count * (places - fewer + index)) / index;
  return count;
}

export const firstSubset = (chosen: number): Int32Array => new Int32Array(chosen).map((_, index) => index);

/** Numbers the sets of `chosen` out of `sites` places, in the order in which `nextSubset` visits them. */
export function subsetRanker(sites: number, chosen: number): (places: Int32Array) => number {
  const binomials = [Float64Array.from({ length: chosen && sites }, (_, place) => place)];
  for (let index = 1; index < chosen; index++) {
    const row = new Float64Array(sites);
    for (let place = 1; place < sites; place++) row[place] = row[place - 1] + binomials[index - 1][place - 1];
    binomials.push(row);
  }
  return (places) => {
    let rank = 0;
    for (let index = 0; index < chosen; index++) {
      // Counting the smaller places is quicker than sorting so few.
      let order = 0;
      for (let other = 0; other < chosen; other++) if (places[other] < places[index]) order++;
      rank += binomials[order][places[index]];
    }
    return rank;
  };
}

export function nextSubset(places: Int32Array): void {
  let index = 0;
  for (; index + 1 < places.length && places[index] + 1 === places[index + 1]; index++) places[index] = index;
  if (places.length > 0) places[index]++;
}
