// Where everything starts: from `layout` and `counts` to the table's `start`, and from that to sites.

import { range, sum } from 'd3-array';
import { InputError } from '../../errors.js';
import { refuse } from '../parameters.js';
import { MAX_TRACERS } from '../tracers.js';
import { isCapital } from './pattern.js';
import { type Geometry, HOLE, isTracer, type RuleTable, type Start, type TracerStart } from './table.js';

export type Counts = Readonly<Record<string, number>>;
export type Layout = readonly string[];

export function checkLayout({ length, width }: Geometry, layout: unknown): Layout {
  if (!Array.isArray(layout) || !layout.every((row) => typeof row === 'string'))
    return refuse('layout', "a list of strings, one for each row, as in ['x.', '..']", layout);
  if (layout.length !== width)
    throw new InputError(`layout needs one string for each row: the width is ${width}, and it has ${layout.length}`);
  for (const row of layout) {
    if (!/^[A-Za-z.]+$/.test(row)) refuse('a row of layout', 'made of letters, and . for a hole', row);
    if (row.length > length) refuse('a row of layout', `no longer than the length, ${length}`, row);
  }
  return layout;
}

export function checkCounts(counts: unknown): Counts {
  if (typeof counts !== 'object' || counts === null || Array.isArray(counts))
    return refuse('counts', 'an object such as { T: 1, o: 20 }', counts);
  for (const [letter, count] of Object.entries(counts)) {
    if (!/^[A-Za-z]$/.test(letter)) refuse('a key of counts', 'one letter', letter);
    if (!Number.isInteger(count) || count < 0) refuse(`the count of ${letter}`, 'a whole number, 0 or more', count);
  }
  return counts as Counts;
}

type Lattice = Omit<RuleTable, 'rules' | 'start'>;

function checkTracerCount(count: number): void {
  if (count > MAX_TRACERS) refuse('the number of tracers, which are the capitals,', `at most ${MAX_TRACERS}`, count);
}

/** Evenly spaced in the middle row, as the built-in models' are. */
function countedTracers({ length, width, letters }: Lattice, rows: number[][], counts: Counts): TracerStart[] {
  const capitals = Object.entries(counts).filter(([letter]) => isCapital(letter));
  const total = sum(capitals, ([, count]) => count);
  if (total > length)
    throw new InputError(`counts has too many tracers: ${total}, for the ${length} sites of the middle row`);
  const y = Math.ceil(width / 2);
  const row = rows[y - 1] ?? [HOLE];
  return capitals
    .flatMap(([letter, count]) => range(count).map(() => letter))
    .map((letter, index) => {
      const x = Math.floor((index * length) / total);
      if (row[x % row.length] === HOLE) return { x, y, letter: letters.indexOf(letter) };
      throw new InputError(
        `counts puts the tracer ${letter} at x = ${x} in row ${y}, where layout has ${letters[row[x % row.length]]}. ` +
          'Leave a hole there, or put the tracer in layout',
      );
    });
}

export function compileStart(lattice: Lattice, layout: Layout, counts: Counts): Start {
  const { length, letters } = lattice;
  const rows = layout.toReversed().map((row) => [...row].map((letter) => letters.indexOf(letter)));
  const capitals = letters.map((_, letter) => isTracer(lattice, letter));
  const drawn = rows.flatMap((row, below) =>
    row.flatMap((letter, x) =>
      capitals[letter] ? range(x, length, row.length).map((x) => ({ x, y: below + 1, letter })) : [],
    ),
  );
  const tracers = [...drawn, ...countedTracers(lattice, rows, counts)];
  if (tracers.length === 0)
    throw new InputError(
      'there must be a tracer, which is a capital letter: put one in counts, as in { T: 1 }, or in layout',
    );
  checkTracerCount(tracers.length);
  const start = {
    tracers: tracers.sort((one, other) => one.x - other.x || one.y - other.y),
    layout: rows.map((row) => row.map((letter) => (capitals[letter] ? HOLE : letter))),
    scattered: Object.entries(counts)
      .filter(([letter, count]) => !isCapital(letter) && count > 0)
      .map(([letter, count]) => ({ letter: letters.indexOf(letter), count })),
  };
  const holes = countsOf(placedLetters({ ...lattice, start }), letters.length)[HOLE];
  const wanted = sum(start.scattered, ({ count }) => count);
  if (wanted <= holes) return start;
  throw new InputError(
    `counts has too many particles: ${wanted}, where the tracers and the layout leave ${holes} of the ${length * lattice.width} sites`,
  );
}

/** Each site's letter once the tracers and the layout are in place, before anything is scattered. */
export function placedLetters({ length, width, start }: Omit<RuleTable, 'rules'>): Uint16Array {
  const placed = new Uint16Array(length * width);
  for (const [below, row] of start.layout.entries())
    for (let x = 0; x < length; x++) placed[x * width + below] = row[x % row.length];
  for (const { x, y, letter } of start.tracers) placed[x * width + y - 1] = letter;
  return placed;
}

function countsOf(placed: Uint16Array, letters: number): number[] {
  const counts = new Array<number>(letters).fill(0);
  for (let site = 0; site < placed.length; site++) counts[placed[site]]++;
  return counts;
}

/** How many sites hold each letter at time 0. */
export function startCounts(table: RuleTable): number[] {
  const counts = countsOf(placedLetters(table), table.letters.length);
  for (const { letter, count } of table.start.scattered) {
    counts[letter] += count;
    counts[HOLE] -= count;
  }
  return counts;
}
