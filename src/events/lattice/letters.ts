// Letters as character codes, which is how batches, logs and kernels hold them.

import { rulesOf } from '../../models/lattice/certainties.js';
import { BATH } from '../../models/lattice/rule-table.js';
import type { Letter } from '../../models/rules/table.js';
import { latticeOf } from '../geometry.js';
import type { LatticeStart } from '../types.js';

export const [HOLE_CODE, TRACER_CODE, BATH_CODE] = [...'.To'].map((letter) => letter.charCodeAt(0));
/** The small letters come after the hole and the capitals. */
export const FIRST_BATH_CODE = 'a'.charCodeAt(0);

export function lettersOfChange(from: string, to: string): number {
  return (from.charCodeAt(0) << 8) | to.charCodeAt(0);
}

export function textOfLetters(codes: Uint8Array): string {
  return new TextDecoder().decode(codes);
}

/** Each particle's letter. Without a table, the tracers are T and the bath is o. */
export function letterCodesOf({ configuration: { x, letters }, tracers }: LatticeStart): Uint8Array {
  if (letters !== undefined) return new TextEncoder().encode(letters);
  return new Uint8Array(x.length).fill(BATH_CODE).fill(TRACER_CODE, 0, tracers.length);
}

/** Each particle's letter, as its lattice's table numbers it. */
export function tableLettersOf(start: LatticeStart): (id: number) => Letter {
  const table = rulesOf(latticeOf(start));
  const { letters } = start.configuration;
  return (id) => (letters ? table.letters.indexOf(letters[id]) : (table.start.tracers[id]?.letter ?? BATH));
}
