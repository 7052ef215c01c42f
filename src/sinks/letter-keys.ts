// How each letter of a user's lattice looks. Reports and the live view share it.

import { lettersAfter, possibleIn, rulesMoving } from '../models/rules/possible.js';
import { HOLE, isTracer, type RuleTable } from '../models/rules/table.js';

export interface LetterKey {
  letter: string;
  /** An obstacle is a bath letter that no rule moves, makes or changes. */
  role: 'tracer' | 'bath' | 'obstacle';
  colour: string;
}

/** Each role's first colours, and the hues over which any further ones are spread. */
const PALETTES = {
  tracer: { first: ['#d55e00', '#8e3b8a', '#c99700', '#a3142e'], from: 300, to: 410, saturation: 65 },
  bath: { first: ['#56a0d3', '#009e73', '#24408e', '#8aa62f'], from: 80, to: 270, saturation: 55 },
  obstacle: { first: ['#616e7c', '#a8a29a', '#1f2933'], from: 0, to: 360, saturation: 12 },
};
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

function roleOf(table: RuleTable, letter: number): LetterKey['role'] {
  if (isTracer(table, letter)) return 'tracer';
  const isMade = possibleIn(table).rules.some(({ to }) => to === letter);
  return isMade || lettersAfter(table, letter).size > 1 || rulesMoving(table, letter).length > 0 ? 'bath' : 'obstacle';
}

function colourOf(role: LetterKey['role'], rank: number): string {
  const { first, from, to, saturation } = PALETTES[role];
  const hue = Math.round(from + (to - from) * ((rank * GOLDEN_RATIO) % 1));
  return first[rank] ?? `hsl(${hue % 360}, ${saturation}%, ${30 + 12 * (rank % 3)}%)`;
}

/** The letters that can appear. The first tracer's and the bath's o keep the colours of the built-in models. */
export function letterKeys(table: RuleTable): LetterKey[] {
  const { letters } = possibleIn(table);
  const usual = [table.start.tracers[0].letter, table.letters.indexOf('o')];
  const shown = [...new Set([...usual, ...table.letters.keys()])].filter((each) => each !== HOLE && letters.has(each));
  return (['tracer', 'bath', 'obstacle'] as const).flatMap((role) =>
    shown
      .filter((letter) => roleOf(table, letter) === role)
      .map((letter, rank) => ({ letter: table.letters[letter], role, colour: colourOf(role, rank) })),
  );
}
