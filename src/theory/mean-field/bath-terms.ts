// The part of the mean field's f from the moves that leave the first tracer as it is. Each takes its flux from one
// letter to another, at one site or two.

import { isSwap, type Move } from '../../models/kinetics/moves.js';
import { HOLE } from '../../models/rules/table.js';
import type { AddSlope, LocalField } from './local-field.js';

/** The variables that a move changes, or −1 for a hole's, and by how much. */
const rows = new Int32Array(4);
const SIGNS = [-1, 1, -1, 1];

/** Visits each move at each place, with the chances that its sites hold their letters. It sets `rows` first. */
function forEachBathMove(
  field: LocalField,
  visit: (move: Move, origin: number, other: number, atOrigin: number, atOther: number) => void,
): void {
  const { variables, chances, stride, state } = field;
  const { sites, slots, states, kinetics } = variables;
  const [tracer, indices] = [states[state].site, field.indices[state]];
  for (const move of kinetics.moves) {
    const { from, to } = move;
    if ([from, to].some((letter) => letter !== HOLE && slots[letter] < 0)) continue;
    const [others, swaps] = [field.shifted(move), isSwap(move)];
    for (let origin = 0; origin < sites; origin++) {
      const other = others[origin];
      if (origin === tracer || other === tracer || other === sites) continue;
      rows[0] = from === HOLE ? -1 : indices[origin] + slots[from];
      rows[1] = to === HOLE ? -1 : indices[origin] + slots[to];
      rows[2] = to === HOLE || !swaps ? -1 : indices[other] + slots[to];
      rows[3] = from === HOLE || !swaps ? -1 : indices[other] + slots[from];
      visit(move, origin, other, chances[origin * stride + from], swaps ? chances[other * stride + to] : 1);
    }
  }
}

function addFlux(drift: Float64Array, flux: number): void {
  for (let at = 0; at < 4; at++) if (rows[at] >= 0) drift[rows[at]] += SIGNS[at] * flux;
}

/** Adds `weight` × f to `drift`, and each move's share to `fluxes`. */
export function addBathDrift(field: LocalField, weight: number, drift: Float64Array, fluxes: Float64Array): void {
  forEachBathMove(field, (move, origin, _, atOrigin, atOther) => {
    if (atOrigin * atOther === 0) return;
    const flux = weight * atOrigin * atOther * field.rateAt(move.rate, origin, false);
    fluxes[move.index] += flux;
    addFlux(drift, flux);
  });
}

/** Hands the slopes of f to `add`, and adds f itself to `drift`. */
export function addBathSlopes(field: LocalField, add: AddSlope, drift: Float64Array): void {
  const { variables, chances, stride, state, read, slopes } = field;
  const { sites, letters, slots, states } = variables;
  const [tracer, indices] = [states[state].site, field.indices[state]];
  function addColumn(site: number, slot: number, slope: number): void {
    for (let at = 0; at < 4; at++)
      if (rows[at] >= 0) add(rows[at], indices[site] + slot, chances[site * stride + letters[slot]], SIGNS[at] * slope);
  }
  function addFactor(site: number, letter: number, slope: number): void {
    if (letter !== HOLE) addColumn(site, slots[letter], slope);
    else for (let slot = 0; slot < letters.length; slot++) addColumn(site, slot, -slope);
  }
  forEachBathMove(field, (move, origin, other, atOrigin, atOther) => {
    const rate = field.rateAt(move.rate, origin, true);
    addFlux(drift, atOrigin * atOther * rate);
    addFactor(origin, move.from, rate * atOther);
    if (isSwap(move)) addFactor(other, move.to, rate * atOrigin);
    for (let index = 0; index < move.rate.reads.length; index++) {
      if (read[index] === tracer || read[index] === sites) continue;
      for (let slot = 0; slot < letters.length; slot++) {
        const slope = slopes[index * stride + letters[slot]] - slopes[index * stride + HOLE];
        addColumn(read[index], slot, atOrigin * atOther * slope);
      }
    }
  });
}
