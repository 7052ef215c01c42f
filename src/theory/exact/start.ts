import { group, sum } from 'd3-array';
import { placedLetters } from '../../models/rules/start.js';
import { HOLE, isTracer, type Letter, type RuleTable, type Scatter } from '../../models/rules/table.js';
import { countSubsets } from './subsets.js';

/** Some sites, by the table's numbers, over which so many of each letter are spread uniformly. Holes are counted too. */
export interface Region {
  sites: number[];
  counts: { letter: Letter; count: number }[];
}

function coversSite({ length, width }: RuleTable, { columns }: Scatter, site: number): boolean {
  return !columns || (Math.floor(site / width) - columns.first + length) % length < columns.count;
}

/** The regions cover all the sites but the tracers'. Those of the layout hold one letter each. */
export function startRegionsOf(table: RuleTable): Region[] {
  const placed = placedLetters(table);
  const scatters = [...group(table.start.scattered, ({ columns }) => columns?.first).values()];
  const drawn = scatters.map((): number[] => []);
  const fixed = table.letters.map((): number[] => []);
  for (let site = 0; site < placed.length; site++) {
    const region = placed[site] === HOLE ? scatters.findIndex(([first]) => coversSite(table, first, site)) : -1;
    (region < 0 ? fixed[placed[site]] : drawn[region]).push(site);
  }
  return [
    ...fixed.flatMap((sites, letter) =>
      sites.length === 0 || isTracer(table, letter) ? [] : { sites, counts: [{ letter, count: sites.length }] },
    ),
    ...drawn.map((sites, region) => {
      const holes = sites.length - sum(scatters[region], ({ count }) => count);
      return { sites, counts: [...scatters[region], { letter: HOLE, count: holes }] };
    }),
  ];
}

/** How many configurations the start may draw. All are equally likely. */
export function countStarts(regions: Region[]): number {
  let starts = 1;
  for (const { sites, counts } of regions) {
    let left = sites.length;
    for (const { count } of counts) {
      starts *= countSubsets(left, count);
      left -= count;
    }
  }
  return Math.round(starts);
}
