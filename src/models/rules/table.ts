// A lattice model as plain data. The kernel, the log, a checkpoint and the theory all read this, and nothing else.

/** A letter is its place in the table's `letters`. */
export type Letter = number;

export const HOLE: Letter = 0;
/** What a neighbour beyond a wall holds. */
export const WALL: Letter = -1;

export interface Geometry {
  /** Columns x run from 0 to length − 1, and are periodic. */
  length: number;
  /** Rows y run from 1 to width. A site's number is x × width + y − 1. */
  width: number;
  /** Always `walls` at width 1. */
  sides: 'walls' | 'periodic';
}

/** A place relative to a rule's origin, along the lattice's own axes. */
export interface Offset {
  dx: number;
  dy: number;
}

/** A site that a rule reads and leaves as it is. */
export interface Neighbour extends Offset {
  /** The groups of letters that the rule tells apart there. A letter in none of them, or such a `WALL`, stops it. */
  classes: Letter[][];
}

/**
 * One rule in one direction. It is tried with its origin on every site that holds `from`, and rules that overlap add.
 * The origin, the site at `step` and the neighbours are all different sites, however small the lattice.
 */
export interface Rule {
  /** As it was written, for messages. */
  text: string;
  from: Letter;
  to: Letter;
  /**
   * With a step, the origin swaps with the site that far away, which must hold `to` and lie within the walls. The step
   * is along one axis, and `from` is never a hole, nor bath if `to` is a tracer. Without one, the origin turns into `to`.
   */
  step?: Offset;
  neighbours: Neighbour[];
  /** For each combination of the neighbours' classes, the last neighbour's changing fastest. At least one is above 0. */
  rates: number[];
}

export interface TracerStart {
  x: number;
  y: number;
  letter: Letter;
}

/** So many of a bath letter, on holes that are drawn uniformly. */
export interface Scatter {
  letter: Letter;
  count: number;
  /** Confines them to `count` columns, from `first` on and round the period. Only a built-in's step has them. */
  columns?: { first: number; count: number };
}

export interface Start {
  /** They are particles 0 to K − 1, and measurements follow the first. */
  tracers: TracerStart[];
  /** The bath that is placed by hand: none, or a list for each row from y = 1, which is repeated along x. */
  layout: Letter[][];
  /** The bath that is then placed at random, in this order. */
  scattered: Scatter[];
}

export interface RuleTable extends Geometry {
  /** The hole `.` comes first. A name that begins with a capital is a tracer's, and the others are the bath's. */
  letters: string[];
  rules: Rule[];
  /** The rules of an ensemble's other stage, `before` or after. They never fire here, but count for what is possible. */
  dormant?: Rule[];
  start: Start;
}

export function isTracer({ letters }: Pick<RuleTable, 'letters'>, letter: Letter): boolean {
  return /^[A-Z]/.test(letters[letter] ?? '');
}

export function greatestRate({ rates }: Rule): number {
  return rates.reduce((most, rate) => Math.max(most, rate), 0);
}

/** The number of the site at any x and y, or −1 beyond a wall. */
export function siteAt({ length, width, sides }: Geometry, x: number, y: number): number {
  if (sides === 'walls' && (y < 1 || y > width)) return -1;
  return (((x % length) + length) % length) * width + ((((y - 1) % width) + width) % width);
}
