// The moves of a lattice, each with the sum of the rates of all the rules that make it. Two tables that spell one
// system differently have the same moves.

import { groups } from 'd3-array';
import { firingIn, type Possible } from '../rules/possible.js';
import { type Geometry, HOLE, type Letter, type Offset, type Rule, type RuleTable, WALL } from '../rules/table.js';
import { DiagramBuilder, type RateDiagram, ratesIn } from './rate-diagram.js';

/**
 * A site turns `from` one letter `to` another. With an offset, it does so by a swap with the site there, which lies
 * towards +x or +y.
 */
export interface Move extends Offset {
  from: Letter;
  to: Letter;
  rate: RateDiagram;
  /** Its place among the table's moves. */
  index: number;
}

type Term = Omit<Move, 'rate' | 'index'> & Pick<Rule, 'neighbours' | 'rates'>;

export const isSwap = ({ dx, dy }: Offset): boolean => dx !== 0 || dy !== 0;

export function kindOfMove(move: Move): 'hop' | 'exchange' | 'change' {
  return !isSwap(move) ? 'change' : move.from === HOLE || move.to === HOLE ? 'hop' : 'exchange';
}

/** A rule, seen from the other of its two sites if its step points backwards. */
function termOf({ from, to, step: { dx, dy } = { dx: 0, dy: 0 }, neighbours, rates }: Rule): Term {
  if (dx + dy >= 0) return { from, to, dx, dy, neighbours, rates };
  const moved = neighbours.map((site) => ({ ...site, dx: site.dx - dx, dy: site.dy - dy }));
  return { from: to, to: from, dx: 0 - dx, dy: 0 - dy, neighbours: moved, rates };
}

/** The shortest of the offsets that reach one site. On a small lattice, two rules may reach it from opposite sides. */
function shortest({ length, width, sides }: Geometry, { dx, dy }: Offset): Offset {
  const wrap = (step: number, period: number): number => step - period * Math.ceil(step / period - 0.5) + 0;
  return { dx: wrap(dx, length), dy: sides === 'periodic' ? wrap(dy, width) : dy };
}

const compare = (one: Offset, other: Offset): number => one.dx - other.dx || one.dy - other.dy;

/** For each letter and then a wall, whether it can stand at a site that a move reads. */
function optionsAt(table: RuleTable, letters: Set<Letter>, move: Offset, { dy }: Offset): boolean[] {
  const isInside = table.sides === 'periodic' || (dy >= 0 && dy <= move.dy);
  const fits = isInside || Math.max(dy, move.dy - dy) < table.width;
  return [...table.letters.map((_, letter) => fits && letters.has(letter)), !isInside];
}

function summedRate(table: RuleTable, letters: Set<Letter>, terms: Term[]): RateDiagram {
  if (terms.length === 1 && terms[0].neighbours.length === 0)
    return { reads: [], nodes: [{ read: -1, next: undefined, rate: terms[0].rates[0] }] };
  const sites = terms
    .flatMap(({ neighbours }) => neighbours.map((site) => shortest(table, site)))
    .sort(compare)
    .filter((site, index, all) => index === 0 || compare(site, all[index - 1]) !== 0);
  const options = sites.map((site) => optionsAt(table, letters, terms[0], site));
  const builder = new DiagramBuilder(sites);

  function diagramOf({ neighbours, rates }: Term): number {
    const readings = neighbours
      .map((neighbour, index) => {
        const read = sites.findIndex((site) => compare(site, shortest(table, neighbour)) === 0);
        const classOf = options[read].map((_, letter) =>
          neighbour.classes.findIndex((members) => members.includes(letter < table.letters.length ? letter : WALL)),
        );
        const stride = neighbours.slice(index + 1).reduce((product, { classes }) => product * classes.length, 1);
        return { read, classOf, stride, classes: neighbour.classes };
      })
      .sort((one, other) => one.read - other.read);
    function below(depth: number, combination: number): number {
      if (depth === readings.length) return builder.leaf(rates[combination]);
      const { read, classOf, stride, classes } = readings[depth];
      const byClass = classes.map((_, index) => below(depth + 1, combination + index * stride));
      const next = classOf.map((found, letter) =>
        options[read][letter] ? (byClass[found] ?? builder.leaf(0)) : undefined,
      );
      return builder.branch(read, next);
    }
    return below(0, 0);
  }
  return builder.diagram(terms.map(diagramOf).reduce((sum, root) => builder.sum(sum, root)));
}

/** The moves that can happen, in an order that does not depend on that of the rules. */
export function movesOf(table: RuleTable, { letters, rules }: Possible = firingIn(table)): Move[] {
  return groups(rules.map(termOf), ({ dx, dy, from, to }) => [dx, dy, from, to].join())
    .map(([, terms]) => {
      const { from, to, dx, dy } = terms[0];
      return { from, to, dx, dy, rate: summedRate(table, letters, terms) };
    })
    .filter(({ rate }) => ratesIn(rate).some((value) => value > 0))
    .sort((one, other) => compare(one, other) || one.from - other.from || one.to - other.to)
    .map(({ from, to, dx, dy, rate }, index) => ({ from, to, dx, dy, rate, index }));
}

/** The sum of a move's rate and that of its reverse. */
export function toAndFro(table: RuleTable, move: Move): RateDiagram {
  const { letters, rules } = firingIn(table);
  const ends = [move.from, move.to];
  const terms = rules
    .map(termOf)
    .filter((term) => compare(term, move) === 0 && ends.includes(term.from) && ends.includes(term.to));
  return summedRate(table, letters, terms);
}
