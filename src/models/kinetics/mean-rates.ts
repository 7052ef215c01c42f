// Any table, summed up in the few rates that the built-in lattices have.

import { max, min, sum } from 'd3-array';
import type { Tracer } from '../lattice/description.js';
import { memoised } from '../memoised.js';
import { lettersAfter } from '../rules/possible.js';
import { HOLE, type Letter } from '../rules/table.js';
import { isBath, type Kinetics } from './kinetics.js';
import { isSwap, type Move } from './moves.js';
import { mapRates } from './rate-diagram.js';
import { forgettingTime, mixedRate, wellMixed } from './well-mixed.js';

export type TracerRates = Omit<Tracer, 'x' | 'row'>;

export interface MeanRates {
  /** The bath's share of the sites that the tracers leave. */
  density: number;
  /** The hop rates of the slowest bath that moves along the channel, and across it; 0 if none does. */
  along: number;
  across: number;
  /** The velocity of a ripple in the bath's density. */
  drift: number;
  /** The time in which letters that change forget what they were. */
  changeTime: number;
  /** How long a bath particle lasts; Infinity if some are never removed. */
  lifetime: number;
  /** The bath's letters that stay where they are. */
  obstacles: Letter[];
  /** Each tracer's rates, averaged over its inner states. */
  tracers: TracerRates[];
}

/** The rate at which a particle's moves carry it, weighed by `weight` of its step and of the letter that it swaps with. */
function carried(
  kinetics: Kinetics,
  letter: Letter,
  rateOf: (move: Move) => number,
  weight: (dx: number, dy: number, partner: Letter) => number,
): number {
  const fate = wellMixed(kinetics).fates[letter];
  const chance = (of: Letter): number => (fate ? fate[of] / (1 - fate[HOLE]) || 0 : Number(of === letter));
  return sum(kinetics.moves, (move) => {
    const { from, to, dx, dy } = move;
    if (!isSwap(move)) return 0;
    const forth = from === HOLE ? 0 : chance(from) * weight(dx, dy, to);
    const back = to === HOLE ? 0 : chance(to) * weight(-dx, -dy, from);
    return forth + back === 0 ? 0 : (forth + back) * rateOf(move);
  });
}

function tracerRates(kinetics: Kinetics, letter: Letter, density: number): TracerRates {
  const { shares } = wellMixed(kinetics);
  const bath = sum(shares, (share, each) => (isBath(kinetics, each) ? share : 0));
  const [[p, q, sideRate], [pSwap, qSwap, sideSwap]] = [
    (partner: Letter) => Number(partner === HOLE),
    (partner: Letter) => (density > 0 && isBath(kinetics, partner) ? shares[partner] / bath : 0),
  ].map((shareOf) =>
    [
      (dx: number) => Math.max(dx, 0),
      (dx: number) => Math.max(-dx, 0),
      (_: number, dy: number) => Math.abs(dy) / 2,
    ].map((size) =>
      carried(
        kinetics,
        letter,
        (move) => mixedRate(kinetics, shares, move),
        (dx, dy, partner) => size(dx, dy) * shareOf(partner),
      ),
    ),
  );
  return { p, q, sideRate, pSwap, qSwap, sideSwap };
}

function bathRates(kinetics: Kinetics, bath: Letter[], density: number): Pick<MeanRates, 'along' | 'across' | 'drift'> {
  const { shares } = wellMixed(kinetics);
  // A particle spends its time where its rate is low, so the mean is harmonic.
  const slowRate = (move: Move): number => {
    const meanOf = (map: (rate: number) => number): number =>
      mixedRate(kinetics, shares, move, mapRates(move.rate, map));
    return meanOf(Math.sign) ** 2 / meanOf((rate) => (rate > 0 ? 1 / rate : 0)) || 0;
  };
  const partners = [HOLE, ...bath].filter((letter) => shares[letter] > 0);
  const slowest = (size: (dx: number, dy: number) => number): number => {
    const rates = bath.map((letter) => {
      const ways = partners.map((other) =>
        carried(kinetics, letter, slowRate, (dx, dy, partner) => (partner === other ? size(dx, dy) ** 2 / 2 : 0)),
      );
      // In single file a particle must get past all the others. In a channel it takes the easiest way.
      const open = ways.filter((rate) => rate > 0);
      return kinetics.width > 1 ? max(open) : min(open);
    });
    return min(rates, (rate) => rate) ?? 0;
  };
  const flow = sum(
    bath,
    (letter) => shares[letter] * carried(kinetics, letter, slowRate, (dx, _, partner) => (partner === HOLE ? dx : 0)),
  );
  return {
    along: slowest((dx) => dx),
    across: slowest((_, dy) => dy),
    drift: (flow / sum(bath, (letter) => shares[letter])) * (1 - 2 * density) || 0,
  };
}

export const meanRatesOf = memoised((kinetics: Kinetics): MeanRates => {
  const { table, possible, moves } = kinetics;
  const { shares, changes } = wellMixed(kinetics);
  const bath = possible.filter((letter) => isBath(kinetics, letter) && shares[letter] > 0);
  const filled = sum(bath, (letter) => shares[letter]);
  const density = filled / (filled + shares[HOLE]) || 0;
  const isRemoved = (letter: Letter): boolean => lettersAfter(table, letter).has(HOLE);
  const movesAlone = (letter: Letter): boolean =>
    moves.some(
      (move) =>
        isSwap(move) &&
        [move.from, move.to].every((each) => !kinetics.isTracer[each]) &&
        [move.from, move.to].some((each) => lettersAfter(table, letter).has(each)),
    );
  const obstacles = bath.filter((letter) => !isRemoved(letter) && !movesAlone(letter));
  const kept = bath.filter((letter) => !isRemoved(letter) && movesAlone(letter));
  const ofBath = changes.map((row, letter) => (kinetics.isTracer[letter] ? row.map(() => 0) : row));
  const letters = table.start.tracers.map(({ letter }) => letter);
  const rates = new Map([...new Set(letters)].map((letter) => [letter, tracerRates(kinetics, letter, density)]));
  return {
    density,
    ...bathRates(kinetics, bath, density),
    changeTime: forgettingTime(changes),
    lifetime: kept.length > 0 ? Infinity : forgettingTime(ofBath),
    obstacles,
    tracers: letters.map((letter) => rates.get(letter) as TracerRates),
  };
});
