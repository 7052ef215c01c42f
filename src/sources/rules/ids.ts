// Which particle gets which id. Ids of one letter lie together, so that a rule need be attempted for those alone.

import { bathLetters, lettersAfter } from '../../models/rules/possible.js';
import { startCounts } from '../../models/rules/start.js';
import { HOLE, type Letter, type RuleTable } from '../../models/rules/table.js';

export interface IdRange {
  letter: Letter;
  first: number;
  end: number;
}

/** The tracers, the bath that stays, and the bath that can be removed. The hole's range is the ids of created particles. */
export function idRanges(table: RuleTable): IdRange[] {
  const counts = startCounts(table);
  const ranges = table.start.tracers.map(({ letter }, id) => ({ letter, first: id, end: id + 1 }));
  const add = (letter: Letter): void => {
    const first = ranges[ranges.length - 1].end;
    ranges.push({ letter, first, end: first + counts[letter] });
  };
  const present = bathLetters(table).filter((letter) => counts[letter] > 0);
  const removable = present.filter((letter) => lettersAfter(table, letter).has(HOLE));
  present.filter((letter) => !removable.includes(letter)).forEach(add);
  const first = ranges[ranges.length - 1].end;
  removable.forEach(add);
  return [...ranges, { letter: HOLE, first, end: table.length * table.width }];
}

/** For each letter, a range that covers every id that may ever hold it. */
export function holdersOf(table: RuleTable): Omit<IdRange, 'letter'>[] {
  const holders = table.letters.map(() => ({ first: table.length * table.width, end: 0 }));
  const reached = table.letters.map((_, letter) => lettersAfter(table, letter));
  for (const { letter, first, end } of idRanges(table))
    for (const later of reached[letter])
      holders[later] = { first: Math.min(first, holders[later].first), end: Math.max(end, holders[later].end) };
  return holders;
}
