// Rules as text that anyone may edit. It is read as data, and never run.

import { InputError, messageOf } from '../../errors.js';
import type { Rules } from './compile.js';
import { parsePattern, refuseRule } from './pattern.js';

type Params = Readonly<Record<string, unknown>>;

const MAX_CHARACTERS = 20_000;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A product of numbers and parameters. */
function parseRate(rule: string, text: string, params: Params): number {
  return text.split('*').reduce((product, written) => {
    const factor = written.trim();
    if (NUMBER.test(factor)) return product * Number(factor);
    if (!/^[A-Za-z]\w*$/.test(factor))
      refuseRule(rule, `has the rate "${text.trim()}". Write a number, a parameter, or a product such as 0.5 * p`);
    if (Object.hasOwn(params, factor) && typeof params[factor] === 'number') return product * params[factor];
    const known = Object.keys(params).filter((name) => typeof params[name] === 'number');
    return refuseRule(
      rule,
      `has the unknown parameter "${factor}"${known.length > 0 ? `; there are ${known.join(', ')}` : ''}`,
    );
  }, 1);
}

function parseRates(rule: string, text: string, params: Params): Rules[string] {
  const parts = text.replace(/^\{(.*)\}$/, '$1').split(',');
  const directed = parts.map((part) => /^([A-Za-z]+)(?:\s*:|\s(?!\s*\*))(.*)$/.exec(part.trim()));
  if (parts.length === 1 && !directed[0]) return parseRate(rule, text, params);
  const rates = new Map<string, number>();
  for (const match of directed) {
    if (!match) refuseRule(rule, 'needs one rate, or a direction before each, as in right 1.5, left 0.5');
    if (rates.has(match[1])) refuseRule(rule, `has two rates for ${match[1]}`);
    rates.set(match[1], parseRate(rule, match[2], params));
  }
  return Object.fromEntries(rates);
}

/**
 * One rule a line, as `o. -> .o: 1` or `T. -> .T: right p, left 0.5 * p`. A comment begins with `#` or `//`. The quotes,
 * braces and commas of a pipeline file may stay.
 */
export function parseRulesText(text: string, params: Params = {}): Rules {
  if (text.length > MAX_CHARACTERS) throw new InputError(`the rules are longer than ${MAX_CHARACTERS} characters`);
  const rules = new Map<string, Rules[string]>();
  for (const [index, written] of text.split('\n').entries()) {
    const line = written
      .split(/#|\/\//)[0]
      .trim()
      .replace(/,$/, '');
    if (line === '') continue;
    const [head, ...rest] = line.split(':');
    const rule = head.trim().replace(/^(['"])(.*)\1$/, '$2');
    try {
      if (rest.length === 0) refuseRule(rule, 'needs a colon and a rate, as in o. -> .o: 1');
      parsePattern(rule);
      if (rules.has(rule)) refuseRule(rule, 'is written twice');
      rules.set(rule, parseRates(rule, rest.join(':').trim(), params));
    } catch (error) {
      throw new InputError(`line ${index + 1}: ${messageOf(error)}`, { cause: error });
    }
  }
  return Object.fromEntries(rules);
}
