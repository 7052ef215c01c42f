// A rule table in the form that the kernel reads. kernels/rules/memory.ts describes it.

import { max, range, sum } from 'd3-array';
import { Move } from '../../events/batch.js';
import { lettersOfChange } from '../../events/lattice/letters.js';
import { codeOfStep } from '../../events/lattice/moves.js';
import { firingIn } from '../../models/rules/possible.js';
import {
  greatestRate,
  HOLE,
  isTracer,
  type Offset,
  type Rule,
  type RuleTable,
  WALL,
} from '../../models/rules/table.js';
import { holdersOf } from './ids.js';
import { Zones } from './zones.js';

export const SITE_BYTES = 8;
/** The kernel's letter for a wall. There are at most 53 others. */
export const WALL_LETTER = 63;
const LETTERS = 64;
const RULE_WORDS = 18;
const ENTRY_BYTES = 16;
const CHANCES = 2 ** 13;
/** More than any table's entries take, and twenty of them do not overflow. */
const STOPS = 2 ** 26;
const Kind = { bathHop: 0, swap: 1, change: 2 };
const HERE: Offset = { dx: 0, dy: 0 };

const offsetsOf = ({ step, neighbours }: Rule): Offset[] => [step ?? HERE, ...neighbours];

function weightsOf({ neighbours }: Rule, count: number): number[] {
  return range(count).flatMap((index) => {
    const weights = new Array<number>(LETTERS).fill(index < neighbours.length ? STOPS : 0);
    const unit = neighbours.slice(index + 1).reduce((bytes, { classes }) => bytes * classes.length, ENTRY_BYTES);
    for (const [place, letters] of neighbours[index]?.classes.entries() ?? [])
      for (const letter of letters) weights[letter === WALL ? WALL_LETTER : letter] = place * unit;
    return weights;
  });
}

function entriesOf(rule: Rule): Int32Array {
  const entries = new Int32Array((ENTRY_BYTES / 4) * (rule.rates.length + 1));
  const [rates, bound] = [new Float64Array(entries.buffer), greatestRate(rule)];
  for (const [entry, rate] of rule.rates.entries()) {
    rates[2 * entry] = rate;
    entries[4 * entry + 2] = Math.floor((rate / bound) * CHANCES);
  }
  return entries;
}

/** The offsets from a site to the origins of the rules that read it. */
function readersOf(rules: Rule[]): Offset[] {
  const offsets = [HERE, ...rules.flatMap(offsetsOf)];
  return [...new Map(offsets.map(({ dx, dy }) => [`${dx} ${dy}`, { dx: -dx, dy: -dy }])).values()];
}

export class KernelTable {
  readonly zones: Zones;
  readonly bytes: number;
  private readonly rules: Rule[];
  private readonly readers: Offset[];
  private readonly hopNeighbours: number;
  private readonly hopsByZone: boolean;
  /** What each rule points to: its ways, weights and entries. Then the readers' ways. */
  private readonly parts: ArrayLike<number>[];

  constructor(private readonly table: RuleTable) {
    this.rules = firingIn(table).rules.toSorted((one, other) => one.from - other.from);
    this.readers = readersOf(this.rules);
    const zones = new Zones(table, this.readers);
    this.zones = zones;
    const hops = this.rules.filter((rule) => this.kindOf(rule) === Kind.bathHop);
    // The hot loop reads neighbours in pairs.
    this.hopNeighbours = 2 * Math.ceil((max(hops, ({ neighbours }) => neighbours.length) ?? 0) / 2);
    this.hopsByZone = hops.some(({ step = HERE }) => Math.abs(step.dy) > (table.sides === 'walls' ? 1 : 0));
    this.parts = [
      ...this.rules.flatMap((rule) => [this.waysOf(rule), weightsOf(rule, this.neighboursOf(rule)), entriesOf(rule)]),
      zones.samples.flatMap((site) => this.readers.map((offset) => SITE_BYTES * zones.way(site, offset))),
    ];
    this.bytes = 4 * (RULE_WORDS * this.rules.length + LETTERS + 2 + sum(this.parts, ({ length }) => length + 1));
  }

  /** Writes the table at `address`, and returns the arguments of the kernel's `setRules`. */
  write(memory: ArrayBuffer, address: number): number[] {
    const { table, rules, readers } = this;
    const [words, reals] = [new Int32Array(memory), new Float64Array(memory)];
    const ruleAt = (index: number): number => address + 4 * RULE_WORDS * index;
    let next = ruleAt(rules.length);
    const append = (part: ArrayLike<number>): number => {
      const at = next;
      words.set(part, at / 4);
      next += 8 * Math.ceil(part.length / 2);
      return at;
    };
    const byLetter = append(
      range(LETTERS + 1).map((letter) => ruleAt(rules.filter(({ from }) => from < letter).length)),
    );
    const parts = this.parts.map(append);
    const holders = holdersOf(table);
    for (const [index, rule] of rules.entries()) {
      const { from, to, rates, step = HERE } = rule;
      const { first, end } = from === HOLE ? { first: 0, end: table.length * table.width } : holders[from];
      const letters = lettersOfChange(table.letters[from], table.letters[to]);
      const fields = [from, to, this.kindOf(rule), first, end, 0, this.neighboursOf(rule)];
      words.set(
        [...fields, ...parts.slice(3 * index, 3 * index + 3), ENTRY_BYTES * rates.length, letters],
        ruleAt(index) / 4,
      );
      reals[ruleAt(index) / 8 + 6] = greatestRate(rule);
      const way = SITE_BYTES * (step.dx * (table.width + 1) + step.dy);
      words.set([way, codeOfStep(table, 1, step, false)], ruleAt(index) / 4 + 16);
    }
    return [
      ruleAt(rules.length),
      byLetter,
      parts[parts.length - 1],
      readers.length,
      this.hopNeighbours,
      Number(this.hopsByZone),
      this.breakEven(),
    ];
  }

  /** From the rough costs, in nanoseconds, of an event without rejection and of an attempt. It never affects a result's law. */
  private breakEven(): number {
    const { table, rules, readers } = this;
    const costOf = (letter: number): number =>
      sum(rules, (rule) => (rule.from === letter ? 2 + this.neighboursOf(rule) : 0));
    return (
      (80 + 1.5 * readers.length * (4 + Math.max(...table.letters.map((_, letter) => costOf(letter))))) /
      (5 + this.hopNeighbours)
    );
  }

  private kindOf({ from, to, step }: Rule): number {
    return !step ? Kind.change : to === HOLE && !isTracer(this.table, from) ? Kind.bathHop : Kind.swap;
  }

  private neighboursOf(rule: Rule): number {
    return this.kindOf(rule) === Kind.bathHop ? this.hopNeighbours : rule.neighbours.length;
  }

  private waysOf(rule: Rule): number[] {
    const { table, zones } = this;
    const { step, to, neighbours } = rule;
    const ways = zones.samples.flatMap((site) => [
      SITE_BYTES * zones.way(site, step ?? HERE),
      step ? codeOfStep(table, site.y, step, to !== HOLE) : Move.change,
      ...range(this.neighboursOf(rule)).map((index) => SITE_BYTES * zones.way(site, neighbours[index] ?? HERE)),
    ]);
    // Free ids lie on a spare cell, whose zone comes last and leads nowhere.
    return [...ways, ...new Array<number>(2 + this.neighboursOf(rule)).fill(0)];
  }
}
