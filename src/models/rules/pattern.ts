import { InputError } from '../../errors.js';

const MOST_SITES = 5;
export const ANY = '*';

/** What `'before -> after'` says. */
export interface Pattern {
  text: string;
  before: string;
  after: string;
  /** The one site that changes, or the two that swap. */
  changed: number[];
}

export function refuseRule(text: string, fault: string): never {
  throw new InputError(`the rule '${text.length > 60 ? `${text.slice(0, 60)}…` : text}' ${fault}`);
}

export const isCapital = (letter: string): boolean => /^[A-Z]$/.test(letter);

function checkChange(text: string, from: string, to: string): void {
  if (isCapital(from) === isCapital(to)) return;
  const fault = isCapital(to)
    ? `${from === '.' ? 'creates' : 'turns bath into'} a tracer`
    : `${to === '.' ? 'removes a tracer' : 'turns a tracer into bath'}`;
  refuseRule(text, `${fault}. Capitals are tracers, and one can only move or change into another capital`);
}

function refuseSeveral({ text, before, after }: Pattern): never {
  const sorted = (side: string): string => [...side].sort().join('');
  const fault =
    sorted(before) === sorted(after)
      ? 'is a push: it moves several particles at once'
      : 'changes several sites at once';
  return refuseRule(text, `${fault}. A rule either swaps what two sites hold, or changes one site`);
}

export function parsePattern(text: string): Pattern {
  if (text.includes('<-')) refuseRule(text, "must read 'before -> after': write a rule for each way");
  const sides = text.split('->').map((side) => side.trim());
  if (sides.length !== 2 || sides.includes('')) refuseRule(text, "must read 'before -> after', as in 'o. -> .o'");
  const [before, after] = sides;
  const stray = /[^A-Za-z.*]/u.exec(before + after);
  if (stray) refuseRule(text, `has "${stray[0]}" in it. A site is a letter from a to z or A to Z, . for a hole, or *`);
  if (before.length !== after.length)
    refuseRule(text, `has sides of unequal length: ${before.length} before the arrow, and ${after.length} after`);
  if (before.length > MOST_SITES) refuseRule(text, `has ${before.length} sites, and the limit is ${MOST_SITES}`);
  const changed = [...before].flatMap((letter, site) => (letter === after[site] ? [] : [site]));
  const pattern = { text, before, after, changed };
  if (changed.length === 0) refuseRule(text, 'changes nothing');
  if (changed.some((site) => before[site] === ANY || after[site] === ANY))
    refuseRule(
      text,
      'moves or changes a *, which must stand at the same place on both sides. Write a rule for each letter',
    );
  const [one, other] = changed;
  if (changed.length === 1) checkChange(text, before[one], after[one]);
  else if (changed.length > 2 || before[one] !== after[other] || before[other] !== after[one]) refuseSeveral(pattern);
  return pattern;
}
