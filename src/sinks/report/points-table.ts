// A table with a row for each point of a sweep, or each time of an ensemble.

import { settingsOf } from '../../models/result.js';
import { type Estimate, exactly, isEstimate } from '../../statistics/estimate.js';
import { formatEstimate, formatNumber, formatParam } from '../format.js';
import type { Cell, Table } from './blocks.js';
import { groupBy, isTheory, type Quantity, quantitiesOf, type Shown, typeset } from './reading.js';

/** One measurement at one point of a sweep. */
export interface Sample extends Quantity {
  point: Shown;
}

const MOST_ROWS = 200;
const SYMBOLS: Record<string, string> = { epsilon: 'ε', lambda: 'λ', gamma: 'γ' };

const asEstimate = (value: unknown): unknown => (typeof value === 'number' ? exactly(value) : value);
export const symbolOf = (name: string): string => (Object.hasOwn(SYMBOLS, name) ? SYMBOLS[name] : name);
export const shown = (value: unknown): string =>
  typeof value === 'number' ? typeset(formatNumber(value)) : formatParam(value);

/** An estimate as a table shows it, with any doubt about it. */
export function estimateCell(estimate: Estimate): Cell {
  const text = typeset(formatEstimate(estimate)).replaceAll(' ', '\u00A0');
  return estimate.converged === false && Number.isFinite(estimate.value)
    ? { text: `${text} (not converged)`, tone: 'unsure' }
    : text;
}

/** Each measurement at all the points, parted into single estimates and the rest. */
export function samplesOf(points: Shown[]): { scalars: Sample[][]; others: Sample[][] } {
  const samples = points.flatMap((point) =>
    quantitiesOf(point).map((quantity): Sample => ({ ...quantity, value: asEstimate(quantity.value), point })),
  );
  const byName = [...groupBy(samples, ({ name }) => name).values()];
  const scalars = byName.filter((group) => group.every(({ value }) => isEstimate(value)));
  return { scalars, others: byName.filter((group) => !scalars.includes(group)) };
}

export function pointsTable(points: Shown[], varied: string[], scalars: Sample[][]): Table {
  const columns = scalars.flatMap((samples) => {
    const { label, unit } = samples[0].axis;
    const column = (head: string, cell: (sample: Sample) => Table['rows'][number][number]) => ({
      head,
      cells: new Map(samples.map((sample) => [sample.point, cell(sample)])),
    });
    const measured = column(unit ? `${label} (${unit})` : label, ({ value }) => estimateCell(value as Estimate));
    if (!samples.some(({ predicted }) => isEstimate(predicted))) return [measured];
    return [
      measured,
      column('theory', ({ predicted }) => (isEstimate(predicted) ? typeset(formatNumber(predicted.value, 4)) : '')),
    ];
  });
  const rows = points
    .slice(0, MOST_ROWS)
    .map((point) => [
      ...varied.map((name) => shown(settingsOf(point)[name])),
      ...columns.map(({ cells }) => cells.get(point) ?? ''),
    ]);
  const heads = columns.map(({ head }) => head);
  const cut = rows.length < points.length ? ` These are the first ${rows.length} of ${points.length} points.` : '';
  return {
    columns: [...varied.map(symbolOf), ...heads],
    rows,
    caption: `${isTheory(points[0]) ? '' : '± is one standard error.'}${cut}`,
  };
}
