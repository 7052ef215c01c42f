// Rough times for a table's slow processes.

import type { Model } from '../declaration.js';
import { possibleIn } from './possible.js';
import { greatestRate, type RuleTable } from './table.js';

export type TimeScales = Pick<Model<unknown>, 'relaxationTime' | 'mixingTime' | 'memoryTime' | 'ringTime'>;

export function timeScalesOf(tableOf: (params: never) => RuleTable): TimeScales {
  const slowest = (params: unknown): number =>
    Math.min(...possibleIn(tableOf(params as never)).rules.map(greatestRate));
  return {
    relaxationTime: (params) => 1 / slowest(params),
    ringTime: (params) => (tableOf(params as never).length / (2 * Math.PI)) ** 2 / slowest(params),
  };
}
