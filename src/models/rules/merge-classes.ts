import type { Neighbour, Rule } from './table.js';

type Rates = Pick<Rule, 'neighbours' | 'rates'>;

/** NaN marks a neighbourhood that cannot occur, which agrees with any rate. */
const agree = (one: number[], other: number[]): boolean =>
  one.every((rate, at) => rate === other[at] || Number.isNaN(rate) || Number.isNaN(other[at]));

/** Merges the first neighbour's classes, and moves it to the end. */
function mergeFirst({ neighbours: [first, ...others], rates }: Rates): Rates {
  const size = rates.length / first.classes.length;
  const merged: { letters: number[]; slice: number[] }[] = [];
  for (const [index, letters] of first.classes.entries()) {
    const slice = rates.slice(index * size, (index + 1) * size);
    const same = merged.find((group) => agree(group.slice, slice));
    if (same) {
      same.letters.push(...letters);
      same.slice = same.slice.map((rate, at) => (Number.isNaN(rate) ? slice[at] : rate));
    } else merged.push({ letters: [...letters], slice });
  }
  const kept = merged.filter(({ slice }) => slice.some((rate) => rate > 0));
  const last: Neighbour = { ...first, classes: kept.map(({ letters }) => letters) };
  return {
    neighbours: [...others, last],
    rates: Array.from(
      { length: size * kept.length },
      (_, at) => kept[at % kept.length].slice[Math.floor(at / kept.length)],
    ),
  };
}

/** The same rates in the fewest classes. Letters with which the rate is always 0 are left out. Some rate must be above 0. */
export function mergeClasses(given: Rates): Rates {
  const { neighbours, rates } = given.neighbours.reduce(mergeFirst, given);
  return { neighbours, rates: rates.map((rate) => rate || 0) };
}
