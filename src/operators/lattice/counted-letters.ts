import { latticeOf } from '../../events/geometry.js';
import { profileSites } from '../../events/lattice/profile-sites.js';
import type { LatticeStart } from '../../events/types.js';
import { certainDensity, rulesOf } from '../../models/lattice/certainties.js';
import { refuse } from '../../models/parameters.js';
import { bathLetters } from '../../models/rules/possible.js';

/** What a density on a lattice counts: the letter `of`, or all the bath's. The first tracer never counts. */
export interface CountedLetters {
  /** By character code, 1 or 0. */
  isCounted: Uint8Array;
  /** The density of every site, where the rules fix it. */
  certain?: number;
}

export function countedLetters(start: LatticeStart, of?: string): CountedLetters {
  const table = rulesOf(latticeOf(start));
  // A built-in lattice's table numbers its kinds of tracer, but they are all T.
  const names = table.letters.map((name) => name[0]);
  if (of !== undefined && !names.includes(of, 1))
    refuse('of', `one of the letters of ${start.model}: ${[...new Set(names.slice(1))].join(', ')}`, of);
  const counted = of === undefined ? bathLetters(table) : [...names.keys()].filter((letter) => names[letter] === of);
  const isCounted = new Uint8Array(256);
  for (const letter of counted) isCounted[names[letter].charCodeAt(0)] = 1;
  const certain = certainDensity(table, counted);
  const listsOwnSite = profileSites(start).count === table.length * table.width;
  return { isCounted, certain: certain === 1 && listsOwnSite ? undefined : certain };
}
