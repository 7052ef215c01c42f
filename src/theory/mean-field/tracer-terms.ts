// The part of the mean field's f from the first tracer's own moves. Each carries the whole field to another state,
// shifted with the frame. At the sites that the move reads, the field is taken given that the move happens.

import { HOLE } from '../../models/rules/table.js';
import type { AddSlope, LocalField } from './local-field.js';
import type { TracerMove } from './variables.js';

function partnerChance({ chances, stride }: LocalField, { partner }: TracerMove): number {
  return partner ? chances[partner.site * stride + partner.letter] : 1;
}

export function tracerMoveRate(field: LocalField, move: TracerMove): number {
  return partnerChance(field, move) * field.rateAt(move.move.rate, move.origin, false);
}

/** Where each site is in the frame after a move. */
export function sitesAfter(field: LocalField, { step }: TracerMove): Int32Array {
  return field.shifted({ dx: -step.dx, dy: field.variables.kinetics.sides === 'periodic' ? -step.dy : 0 });
}

/** Adds `weight` × the move's f to `drift`, and returns its flux. */
export function addTracerDrift(field: LocalField, move: TracerMove, weight: number, drift: Float64Array): number {
  const { variables, chances, stride, state, read, slopes } = field;
  const { sites, letters, slots, states } = variables;
  const { partner, next } = move;
  const [tracer, moved] = [states[state].site, sitesAfter(field, move)];
  const [before, after] = [field.indices[state], field.indices[next]];
  const attempts = weight * partnerChance(field, move);
  if (attempts === 0) return 0;
  const flux = attempts * field.rateAt(move.move.rate, move.origin, true);
  function carry(site: number, to: number, slot: number, amount: number): void {
    drift[before[site] + slot] -= amount;
    drift[after[moved[to]] + slot] += amount;
  }
  if (next !== state) {
    drift[variables.ofState(state)] -= flux;
    drift[variables.ofState(next)] += flux;
  }
  const skipped = partner?.site ?? tracer;
  for (let site = 0; site < sites; site++) {
    if (site === tracer || site === skipped) continue;
    for (let slot = 0; slot < letters.length; slot++)
      carry(site, site, slot, flux * chances[site * stride + letters[slot]]);
  }
  if (partner && partner.letter !== HOLE) carry(partner.site, tracer, slots[partner.letter], flux);
  for (let index = 0; index < move.move.rate.reads.length; index++) {
    const site = read[index];
    if (site === sites) continue;
    for (const [slot, letter] of letters.entries())
      carry(site, site, slot, attempts * chances[site * stride + letter] * slopes[index * stride + letter]);
  }
  return flux;
}

/** The sites on which the rates of the tracer's moves depend. */
function nearSites(field: LocalField): Set<number> {
  const { sites, states } = field.variables;
  const near = states[field.state].moves.flatMap(({ move, origin, partner }) => [
    ...(partner ? [partner.site] : []),
    ...move.rate.reads.map((offset) => field.shifted(offset)[origin]),
  ]);
  return new Set(near.filter((site) => site < sites));
}

/** Raises each c on those sites by 1 in turn. As f is linear in it, the change in f is its exact derivative. */
export function varyNearSites(field: LocalField, visit: (column: number, chance: number) => void): void {
  const { variables, chances, stride, state } = field;
  for (const site of nearSites(field)) {
    for (const [slot, letter] of variables.letters.entries()) {
      const [at, hole] = [site * stride + letter, site * stride + HOLE];
      const [chance, holeChance] = [chances[at], chances[hole]];
      [chances[at], chances[hole]] = [chance + 1, holeChance - 1];
      visit(field.indices[state][site] + slot, chance);
      [chances[at], chances[hole]] = [chance, holeChance];
    }
  }
}

export function addTracerSlopes(field: LocalField, add: AddSlope): void {
  const { variables, chances, stride, state } = field;
  const { sites, letters, size } = variables;
  const { moves, site: tracer } = variables.states[state];
  const near = nearSites(field);
  for (const move of moves) {
    const [rate, moved] = [tracerMoveRate(field, move), sitesAfter(field, move)];
    const [before, after] = [field.indices[state], field.indices[move.next]];
    for (let site = 0; site < sites; site++) {
      if (site === tracer || near.has(site)) continue;
      for (let slot = 0; slot < letters.length; slot++) {
        const chance = chances[site * stride + letters[slot]];
        add(before[site] + slot, before[site] + slot, chance, -rate);
        add(after[moved[site]] + slot, before[site] + slot, chance, rate);
      }
    }
  }
  const [plain, varied] = [new Float64Array(size), new Float64Array(size)];
  for (const move of moves) addTracerDrift(field, move, 1, plain);
  varyNearSites(field, (column, chance) => {
    varied.fill(0);
    for (const move of moves) addTracerDrift(field, move, 1, varied);
    for (let row = 0; row < size; row++) add(row, column, chance, varied[row] - plain[row]);
  });
}
