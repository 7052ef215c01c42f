import { sum } from 'd3-array';
import * as z from 'zod';
import type { Model } from '../declaration.js';
import { longRunWarnings } from '../kinetics/long-run.js';
import { declaredTimes, hopTimeOf } from '../kinetics/time-scales.js';
import { mayMove } from '../lattice/certainties.js';
import { asLattice, type Lattice } from '../lattice/description.js';
import { memoised } from '../memoised.js';
import type { Params } from '../result.js';
import { startCounts } from './start.js';
import { greatestRate, HOLE, type RuleTable } from './table.js';
import { disorderWarnings, slipWarnings } from './warnings.js';

export const IMPLIED = { width: 1, sides: 'walls' };

const changesRows = (table: RuleTable): boolean => mayMove(table, table.start.tracers[0].letter, 'dy');

const describe = memoised((table: RuleTable): Lattice => {
  const { length, width, sides, start } = table;
  const tracers = start.tracers.map(({ x, y }) => ({ x, tracerRow: y }));
  const particles = length * width - startCounts(table)[HOLE] - tracers.length;
  const anyMove = { p: 1, q: 1, epsilon: 1, tracerRow: 1, sideRate: Number(changesRows(table)) };
  return { ...asLattice({ length, width, sides, particles, ...anyMove, tracers }), ownRules: true, table };
});

function attemptRate(table: RuleTable): number {
  const counts = startCounts(table);
  return 1 + sum(table.rules, (rule) => counts[rule.from] * greatestRate(rule));
}

/** The declaration of a model that is given by its tables. It takes parameters as they come. */
export function tableModel(name: string, table: (params: Params) => RuleTable): Model<Params> {
  return {
    title: name,
    summary: 'lattice model of your own rules',
    units: { length: 'sites', cell: 'site', time: 'time' },
    schema: z.object({}),
    implied: IMPLIED,
    parse: (params) => params as Params,
    table,
    lattice: (params) => describe(table(params)),
    usualMeasurements: (params) => [
      ...['velocity', 'diffusion', 'density'],
      ...(table(params).start.tracers.length > 1 ? ['velocities', 'gap'] : []),
      ...(changesRows(table(params)) ? ['rowShare'] : []),
    ],
    warnings: (params, transient = false) => [
      ...slipWarnings(table(params)),
      ...(transient ? [] : [...disorderWarnings(table(params)), ...longRunWarnings(table(params))]),
    ],
    setUp(params) {
      const { length, width, sides, letters, start } = table(params);
      return { length, width, sides, 'the letters': letters, 'counts or layout': start };
    },
    cost: (params) => attemptRate(table(params)),
    hopTime: (params) => hopTimeOf(table(params)),
    ...declaredTimes((params: Params) => describe(table(params))),
  };
}
