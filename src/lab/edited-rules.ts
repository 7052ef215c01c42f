// The lab's lattice whose rules are text in the form. The text is parsed as data, and never run.

import { groups } from 'd3-array';
import * as z from 'zod';
import { InputError, messageOf } from '../errors.js';
import type { Model } from '../models/declaration.js';
import { MAX_RATE } from '../models/lattice/checks.js';
import { numberFrom, oneOf, parseFields, refuse, wholeNumber, withoutEffect } from '../models/parameters.js';
import type { Params } from '../models/result.js';
import type { Rules } from '../models/rules/compile.js';
import { definedModel, type LatticeParams } from '../models/rules/definition.js';
import { refuseRule } from '../models/rules/pattern.js';
import { parseRulesText } from '../models/rules/rules-text.js';
import type { Counts, Layout } from '../models/rules/start.js';
import type { Rule, RuleTable } from '../models/rules/table.js';
import { defineLattice } from '../sources/define-lattice.js';
import { LIMITS, refuseSize } from './limits.js';

export const EDITED = 'rules';

/** With a density for each letter, an attempt costs about this many of a built-in model's. */
const COST_FACTOR = 10;

const RULES = `# The tracer is driven to the right.
T. -> .T: right p, left q
# The bath hops.
o. -> .o: 1
# A particle sticks where it is,
# and later comes loose.
o -> s: 0.05
s -> o: 0.1`;

function text(form: 'text' | 'lines', meaning: string): z.ZodString {
  const allowed = `at most ${LIMITS.text} characters`;
  return z.string(allowed).max(LIMITS.text).meta({ meaning, allowed, form });
}

const schema = z.object({
  rules: text(
    'lines',
    'one a line, as before -> after: rate. A dot is a hole, capitals are tracers, and small letters are the bath',
  ).default(RULES),
  counts: text('text', 'how many of each letter there are at the start').default('T: 1, o: 100'),
  length: wholeNumber(2, LIMITS.sites, 'sites along the channel, which is periodic').default(61),
  width: wholeNumber(1, LIMITS.sites / 2, 'sites across the channel').default(5),
  sides: oneOf(['walls', 'periodic'], 'what lies beyond the top and bottom rows').default('walls'),
  p: numberFrom(0, MAX_RATE, 'a rate that the rules may name').default(1.8),
  q: numberFrom(0, MAX_RATE, 'another rate that they may name').default(0.2),
  layout: text('lines', 'a picture of the start, with a line for each row. It is repeated along x').optional(),
});

type Edited = z.output<typeof schema>;

function parseCounts(written: string): Counts {
  const entries = written.split(',').map((entry) => /^([A-Za-z])\s*[:=\s]\s*(\d+)$/.exec(entry.trim())?.slice(1));
  const counts = Object.fromEntries(entries.flatMap((entry) => (entry ? [[entry[0], Number(entry[1])]] : [])));
  if (Object.keys(counts).length < entries.length)
    refuse('counts', 'each letter once with its number, as in T: 1, o: 20', written);
  return counts;
}

/** What a pipeline file would give to `defineLattice`. */
export function partsOf(params: Params): { rules: Rules; counts: Counts; layout?: Layout } {
  const { rules, counts, layout, p, q } = params as Edited;
  return {
    rules: parseRulesText(rules, { p, q }),
    counts: parseCounts(counts),
    ...(layout && { layout: layout.trim().split(/\s+/) }),
  };
}

export const editedLattice = defineLattice<LatticeParams>({
  name: EDITED,
  params: { ...schema.parse({}), layout: '' },
  rules: (params) => partsOf(params).rules,
  counts: (params) => partsOf(params).counts,
  layout: (params) => partsOf(params).layout ?? Array<string>(params.width).fill('.'),
});

const defined = definedModel(editedLattice);

/** The time scales add up the rules that make one move, for every way in which their conditions can hold together. */
function checkOverlaps({ rules, letters }: RuleTable): void {
  const moveOf = ({ from, to, step }: Rule): string =>
    String(step ? [[from, to].sort(), Math.abs(step.dx), Math.abs(step.dy)] : [from, to]);
  for (const [, alike] of groups(rules, moveOf)) {
    const sites = new Set(alike.flatMap(({ neighbours }) => neighbours.map(({ dx, dy }) => `${dx} ${dy}`)));
    if (Math.min(2 ** alike.length, (letters.length + 1) ** sites.size) > LIMITS.overlaps)
      refuseRule(alike[0].text, 'makes the same move as too many others, under too many conditions for the lab');
  }
}

/** The page compiles the rules itself, so their size is checked before that. */
function parse(input: unknown): Params {
  const params = parseFields(EDITED, schema, input);
  refuseSize('sites', params.length * params.width, LIMITS.sites);
  const { rules, counts, layout = [] } = partsOf(params);
  refuseSize('rules', Object.keys(rules).length, LIMITS.rules);
  const letters = [...Object.keys(rules), ...Object.keys(counts), ...layout].join('').match(/[A-Za-z]/g);
  refuseSize('letters', new Set(letters).size, LIMITS.letters);
  const parsed = defined.parse(params);
  checkOverlaps(defined.table?.(parsed) as RuleTable);
  return parsed;
}

export const editedModel: Model<Params> = {
  ...defined,
  schema,
  unused: (params) => withoutEffect(params, ['p', 'q'], partsOf),
  cost: (params) => COST_FACTOR * defined.cost(params),
  parse(input) {
    try {
      return parse(input);
    } catch (error) {
      // A refusal is shown beside the setting that its first word names.
      const isOfRule = /^(line \d|the rule )/.test(messageOf(error));
      throw isOfRule ? new InputError(`rules: ${messageOf(error)}`, { cause: error }) : error;
    }
  },
};
