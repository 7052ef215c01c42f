import { INK } from './text.js';
import type { Series } from './types.js';

export type MarkerShape = 'circle' | 'square' | 'triangle' | 'diamond';

/** How a series looks. */
export interface Style {
  colour: string;
  shape: MarkerShape;
  dashes?: string;
  markers: boolean;
  line: boolean;
  band: boolean;
}

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const [BLUE, RED, GREEN, PURPLE, ORANGE, SKY] = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
const GROUP_COLOURS = [BLUE, RED, GREEN, PURPLE, ORANGE, SKY];
const ROLE_COLOURS = {
  simulation: [BLUE, GREEN, PURPLE, SKY],
  theory: [RED, INK, ORANGE, PURPLE],
  printed: [INK, ORANGE],
};
const SHAPES: Record<Series['role'], MarkerShape[]> = {
  simulation: ['circle', 'square', 'triangle'],
  theory: ['triangle', 'square'],
  printed: ['diamond', 'triangle'],
};
const DASHES = [undefined, '7 4', '2 3', '9 3 2 3'];

/** Past this many points, markers would merge. */
const MOST_MARKERS = 130;
export const PALE = 0.4;

export const labelOf = ({ label, role }: Series): string => label ?? role;

const cycle = <Item>(items: Item[], index: number): Item => items[index % items.length];
const distinct = <Item>(items: Item[]): Item[] => [...new Set(items)];

function drawOf({ draw, role, points }: Series): NonNullable<Series['draw']> {
  // A line through one point would not show.
  if (points.length === 1) return 'points';
  return draw ?? (role === 'theory' ? 'line' : 'points');
}

/** Gives each series its style, alike throughout a figure. `ramp` colours the groups where they are too many. */
export function stylist(all: Series[], ramp: (fraction: number) => string): (series: Series) => Style {
  const groups = distinct(all.flatMap(({ group }) => group ?? []));
  const rank = (series: Series, among: Series[]): number => distinct(among.map(labelOf)).indexOf(labelOf(series));
  const hasMarkers = (series: Series): boolean =>
    drawOf(series) === 'points' || (drawOf(series) === 'band' && series.points.length <= MOST_MARKERS);
  const colourOf = (series: Series): string => {
    const { group, role } = series;
    if (group === undefined)
      return groups.length > 0
        ? INK
        : cycle(
            ROLE_COLOURS[role],
            rank(
              series,
              all.filter((other) => other.role === role),
            ),
          );
    const index = groups.indexOf(group);
    return groups.length <= GROUP_COLOURS.length ? GROUP_COLOURS[index] : ramp((0.85 * index) / (groups.length - 1));
  };
  return (series) => {
    const markers = hasMarkers(series);
    // Colour tells a simulated line from a theory's, unless colour is taken by the groups.
    const rivals = all.filter(
      (other) => hasMarkers(other) === markers && (other.role === series.role || (groups.length > 0 && !markers)),
    );
    const index = rank(series, rivals);
    const dashed = !markers && (series.role === 'theory' || groups.length > 0);
    return {
      colour: series.colour ?? colourOf(series),
      shape: cycle(SHAPES[series.role], index),
      dashes: dashed ? cycle(DASHES, index) : undefined,
      markers,
      line: !markers,
      band: drawOf(series) === 'band',
    };
  };
}
