// A table that says the same as a built-in lattice has that lattice's closed forms.

import { isBath, type Kinetics, kineticsOf } from '../kinetics/kinetics.js';
import { movesOf } from '../kinetics/moves.js';
import { memoised } from '../memoised.js';
import { placedLetters } from '../rules/start.js';
import { HOLE, type Letter } from '../rules/table.js';
import { asLattice, type Initial, type Lattice } from './description.js';
import { BATH, ruleTableOf } from './rule-table.js';

/** The rate at which a letter steps onto another; NaN if it depends on the neighbourhood. */
function rateOf({ moves }: Kinetics, from: Letter, to: Letter, dx: number, dy: number): number {
  const wanted = dx + dy < 0 ? [to, from, -dx, -dy] : [from, to, dx, dy];
  const move = moves.find((each) => [each.from, each.to, each.dx, each.dy].every((value, at) => value === wanted[at]));
  return !move ? 0 : move.rate.reads.length > 0 ? NaN : move.rate.nodes[0].rate;
}

function initialOf({ table, width }: Kinetics, bath: Letter): Initial {
  if (table.start.scattered.length > 0) return 'uniform';
  const placed = placedLetters(table);
  const sites = [...placed.keys()].filter((site) => placed[site] === bath);
  return { x: sites.map((site) => Math.floor(site / width)), y: sites.map((site) => (site % width) + 1) };
}

/** The built-in lattice that has the table's rates at the places where it reads them. */
function candidateFor(kinetics: Kinetics, bath: Letter): Lattice {
  const { length, width, sides, table, counts } = kinetics;
  const tracers = table.start.tracers.map(({ x, y, letter }) => {
    const [p, q, pSwap, qSwap] = [HOLE, bath].flatMap((to) => [1, -1].map((dx) => rateOf(kinetics, letter, to, dx, 0)));
    return {
      x,
      tracerRow: y,
      p,
      q,
      ...(width > 1 ? { sideRate: rateOf(kinetics, letter, HOLE, 0, 1) } : { pSwap, qSwap }),
    };
  });
  const [{ p, q, tracerRow }, { letter }] = [tracers[0], table.start.tracers[0]];
  const swaps = rateOf(kinetics, letter, bath, 1, 0) + rateOf(kinetics, letter, bath, -1, 0);
  const epsilon = Number((swaps / (p + q) || 0).toPrecision(15));
  const start = { particles: counts[bath] ?? 0, initial: initialOf(kinetics, bath) };
  return asLattice({ length, width, sides, p, q, epsilon, tracerRow, tracers, ...start });
}

/** A lattice of a user's rules, described by a built-in's rates if those say exactly the same; otherwise as it is. */
export const recognised = memoised((lattice: Lattice): Lattice => {
  const { table } = lattice;
  if (!table || !lattice.ownRules) return lattice;
  const kinetics = kineticsOf(table);
  const [bath = -1, ...otherBath] = kinetics.possible.filter((letter) => isBath(kinetics, letter));
  const isPartlyDrawn = table.start.scattered.length > 0 && table.start.layout.some((row) => row.includes(bath));
  if (otherBath.length > 0 || isPartlyDrawn || kinetics.moves.some(({ rate }) => rate.reads.length > 0)) return lattice;
  const candidate = candidateFor(kinetics, bath);
  const builtIn = ruleTableOf(candidate);
  const letters = new Map([
    [HOLE, HOLE],
    [BATH, bath],
  ]);
  for (const [id, { letter }] of builtIn.start.tracers.entries()) letters.set(letter, table.start.tracers[id].letter);
  const moves = movesOf(builtIn);
  const isSame = moves.every(({ from, to, dx, dy, rate: { nodes } }) => {
    const own = rateOf(kinetics, letters.get(from) as Letter, letters.get(to) as Letter, dx, dy);
    return Math.abs(own - nodes[0].rate) <= 1e-14 * own;
  });
  return isSame && moves.length === kinetics.moves.length ? { ...candidate, table } : lattice;
});
