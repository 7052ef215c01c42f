import { isBath, type Kinetics } from '../../models/kinetics/kinetics.js';
import { kindOfMove } from '../../models/kinetics/moves.js';
import { HOLE } from '../../models/rules/table.js';
import type { Solution } from './solution.js';

/** The currents, and the events of each kind per unit time, from how often each of the moves happens. */
export function moveTotals(
  kinetics: Kinetics,
  fluxes: Float64Array,
): Required<Pick<Solution, 'bathCurrent' | 'totalCurrent' | 'rates'>> {
  const totals = { bathCurrent: 0, totalCurrent: 0, rates: { hop: 0, exchange: 0, change: 0 } };
  for (const [index, move] of kinetics.moves.entries()) {
    const crossings = (fluxes[index] * move.dx) / kinetics.length;
    totals.bathCurrent += crossings * (Number(isBath(kinetics, move.from)) - Number(isBath(kinetics, move.to)));
    totals.totalCurrent += crossings * (Number(move.from !== HOLE) - Number(move.to !== HOLE));
    totals.rates[kindOfMove(move)] += fluxes[index];
  }
  return totals;
}
