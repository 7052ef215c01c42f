// One pattern in one direction, with its rate worked out for every neighbourhood.

import { range } from 'd3-array';
import { messageOf } from '../../errors.js';
import { MAX_RATE } from '../lattice/checks.js';
import { mergeClasses } from './merge-classes.js';
import { ANY, isCapital, type Pattern, refuseRule } from './pattern.js';
import { type Letter, type Offset, type Rule, type RuleTable, siteAt, WALL } from './table.js';

export const DIRECTIONS = {
  right: { dx: 1, dy: 0 },
  left: { dx: -1, dy: 0 },
  up: { dx: 0, dy: 1 },
  down: { dx: 0, dy: -1 },
};
export type Direction = keyof typeof DIRECTIONS;

/** The letter `along` the rule's direction from its first site, and `across` it to the left: `#` beyond a wall. */
export type At = (along: number, across?: number) => string;
export type Rate = number | ((at: At) => number);

/** How far a rate function may read, and how many combinations of letters the sites that it reads may have. */
const MAX_REACH = 12;
const MAX_NEIGHBOURHOODS = 100_000;

type Lattice = Pick<RuleTable, 'length' | 'width' | 'sides' | 'letters'>;

interface Site extends Offset {
  options: Letter[];
  /** Whether `options` holds all that can ever be there. */
  free: boolean;
}

/** The particle that hops, the tracer that swaps, or the site that changes. Mirrored patterns get the same one. */
function originOf({ before, changed }: Pattern): number {
  const rank = (site: number): string =>
    before[site] === '.' ? '2' : `${isCapital(before[site]) ? 0 : 1}${before[site]}`;
  return changed.reduce((best, site) => (rank(site) < rank(best) ? site : best));
}

class Neighbourhoods {
  /** The pattern's own sites, and then those that the rate has read. */
  readonly sites: Site[];
  /** The rows near the walls, and one between them, in which the origin and its step fit. */
  private readonly rows: number[];
  /** For each argument of `at`, its place in `sites`. */
  private readonly places = new Map<number, number>();

  constructor(
    private readonly lattice: Lattice,
    private readonly pattern: Pattern,
    private readonly direction: Offset,
  ) {
    const { width, letters } = lattice;
    const near = range(Math.min(width, 2 * MAX_REACH)).flatMap((row) => [row + 1, width - row]);
    this.rows = near.filter((y) => pattern.changed.every((along) => !this.isWall(y, this.offsetOf(along, 0))));
    this.sites = [...pattern.before].map((letter, along) => {
      const site = this.freeSite(this.offsetOf(along, 0));
      const options = letter === ANY ? range(letters.length) : [letters.indexOf(letter)];
      return { ...site, options, free: letter === ANY && !site.options.includes(WALL) };
    });
  }

  offsetOf(along: number, across: number): Offset {
    const [{ dx, dy }, ahead] = [this.direction, along - originOf(this.pattern)];
    // Adding 0 turns −0 into 0.
    return { dx: ahead * dx - across * dy + 0, dy: ahead * dy + across * dx + 0 };
  }

  /** The rate for every combination of the sites' options; NaN where the walls could not stand so. */
  tabulate(rate: Rate): number[] {
    const { sites, lattice } = this;
    const known = sites.length;
    const walls = new Set(this.rows.map((y) => sites.reduce((bits, site) => 2 * bits + +this.isWall(y, site), 0)));
    const held: Letter[] = [];
    const at: At = (along, across = 0) => {
      const place = this.placeOf(along, across);
      return lattice.letters[held[place] ?? sites[place].options[0]] ?? '#';
    };
    const rates = new Array<number>(sites.reduce((count, { options }) => count * options.length, 1));
    for (let combination = 0; combination < rates.length; combination++) {
      for (let place = known - 1, rest = combination; place >= 0; place--) {
        const { options } = sites[place];
        held[place] = options[rest % options.length];
        rest = Math.floor(rest / options.length);
      }
      const possible = walls.has(held.reduce((bits, letter) => 2 * bits + +(letter === WALL), 0));
      rates[combination] = possible ? this.evaluate(rate, at, known) : NaN;
      if (sites.length > known) return this.tabulateAgain(rate);
    }
    return rates;
  }

  private tabulateAgain(rate: Rate): number[] {
    const { sites, pattern } = this;
    if (sites.reduce((count, { options }) => count * options.length, 1) <= MAX_NEIGHBOURHOODS)
      return this.tabulate(rate);
    return refuseRule(
      pattern.text,
      `has a rate function that reads too much: the letters on ${sites.length - pattern.before.length} sites beside ` +
        `its own have more than ${MAX_NEIGHBOURHOODS} combinations, which is the limit`,
    );
  }

  /** A call that reads a new site counts for nothing, as the table is then begun again. */
  private evaluate(rate: Rate, at: At, known: number): number {
    const { pattern, sites } = this;
    if (typeof rate === 'number') return rate;
    let values: unknown[];
    try {
      values = [rate(at), rate(at)];
    } catch (error) {
      if (sites.length > known) return NaN;
      return refuseRule(pattern.text, `has a rate function that failed${this.whereOf(at)}: ${messageOf(error)}`);
    }
    if (sites.length > known) return NaN;
    if (!isRate(values[0])) refuseRate(pattern.text, values[0], this.whereOf(at));
    if (values[0] !== values[1]) {
      const fault = `gave ${values[0]} and then ${values[1]}${this.whereOf(at)}`;
      refuseRule(pattern.text, `has a rate function that ${fault}. It must depend on at() and the parameters alone`);
    }
    return values[0];
  }

  private whereOf(at: At): string {
    const reads = [...this.places.keys()].map((key) => {
      const along = Math.round(key / 100);
      const across = key - 100 * along;
      return `at(${along + 0}${across === 0 ? '' : `, ${across}`}) is '${at(along, across)}'`;
    });
    return reads.length > 0 ? ` where ${reads.join(', ')}` : '';
  }

  private placeOf(along: number, across: number): number {
    if (!(isWithinReach(along) && isWithinReach(across)))
      throw new RangeError(`at() takes whole numbers from -${MAX_REACH} to ${MAX_REACH}; got ${along}, ${across}`);
    const known = this.places.get(100 * along + across);
    if (known !== undefined) return known;
    const { lattice, sites } = this;
    const offset = this.offsetOf(along, across);
    // On a small lattice, two offsets may lead round the period to one site.
    const same = ({ dx, dy }: Offset): boolean => siteAt(lattice, dx - offset.dx, 1 + dy - offset.dy) === 0;
    if (!sites.some(same)) sites.push(this.freeSite(offset));
    this.places.set(100 * along + across, sites.findIndex(same));
    return sites.findIndex(same);
  }

  private freeSite(offset: Offset): Site {
    const walls = this.rows.map((y) => this.isWall(y, offset));
    const letters = walls.includes(false) ? range(this.lattice.letters.length) : [];
    return { ...offset, options: walls.includes(true) ? [...letters, WALL] : letters, free: true };
  }

  private isWall(y: number, { dy }: Offset): boolean {
    return siteAt(this.lattice, 0, y + dy) < 0;
  }
}

function isWithinReach(distance: number): boolean {
  return Number.isInteger(distance) && Math.abs(distance) <= MAX_REACH;
}

export function isRate(value: unknown): value is number {
  return typeof value === 'number' && value >= 0 && value <= MAX_RATE;
}

export function refuseRate(text: string, value: unknown, where = ''): never {
  if (value instanceof Promise) refuseRule(text, 'has an async rate function, which must give its rate at once');
  const shown = typeof value === 'string' || typeof value === 'object' ? JSON.stringify(value) : String(value);
  return refuseRule(text, `has the rate ${shown}${where}. A rate must be a number from 0 to 1e6`);
}

/** Undefined if the rule can never fire in this direction. */
export function directedRule(lattice: Lattice, pattern: Pattern, direction: Direction, rate: Rate): Rule | undefined {
  const { text, before, after, changed } = pattern;
  const across = DIRECTIONS[direction].dy !== 0;
  const room = across ? lattice.width : lattice.length;
  if (rate === 0 || (before.length > room && across && lattice.sides === 'walls')) return undefined;
  if (before.length > room)
    refuseRule(
      text,
      `has ${before.length} sites, and would meet itself round the ${across ? 'width' : 'length'} of ${room}`,
    );
  const neighbourhoods = new Neighbourhoods(lattice, pattern, DIRECTIONS[direction]);
  const table = neighbourhoods.tabulate(rate);
  if (!table.some((each) => each > 0)) return undefined;
  const read = neighbourhoods.sites.filter((_, place) => !changed.includes(place));
  const { neighbours, rates } = mergeClasses({
    neighbours: read.map(({ dx, dy, options }) => ({ dx, dy, classes: options.map((letter) => [letter]) })),
    rates: table,
  });
  const origin = originOf(pattern);
  const target = changed.find((site) => site !== origin);
  const [from, to] = [before, after].map((side) => lattice.letters.indexOf(side[origin]));
  return {
    ...{ text, from, to },
    ...(target !== undefined && { step: neighbourhoods.offsetOf(target, 0) }),
    // A site at which nothing makes a difference need not be read.
    neighbours: neighbours.filter(({ classes }, at) => !read[at].free || classes[0].length < read[at].options.length),
    rates,
  };
}
