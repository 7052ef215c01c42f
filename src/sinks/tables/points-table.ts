import { settingsOf } from '../../models/result.js';
import { symbolOf } from '../quantities/axes.js';
import { isScalar, type Quantity } from '../quantities/quantity.js';
import type { ReportInput } from '../quantities/report-input.js';
import { type Sample, samplesOf } from '../quantities/samples-of.js';
import { type Cell, type Table, theoryCell, valueCell } from './table.js';

/** How a table of points differs between a terminal and a page. */
interface PointsStyle {
  settingHead(name: string): string;
  quantityHead(quantity: Quantity): string;
  /** Of settings and bare numbers. */
  digits: number;
  hasColumn(samples: Sample[]): boolean;
}

function sampleCell(sample: Quantity | undefined, digits?: number): Cell {
  if (sample?.shape === 'scalar') return { estimate: sample.estimate };
  if (sample?.shape === 'number') return valueCell(sample.estimate.value, digits);
  return sample?.shape === 'plain' && typeof sample.value === 'string' ? sample.value : '';
}

const STYLES: Record<'terminal' | 'page', PointsStyle> = {
  terminal: {
    settingHead: (name) => name,
    quantityHead: ({ name }) => name,
    digits: 10,
    hasColumn: (samples) => samples.some((sample) => sampleCell(sample) !== ''),
  },
  page: {
    settingHead: symbolOf,
    quantityHead: ({ axis: { label, unit } }) => (unit ? `${label} (${unit})` : label),
    digits: 6,
    hasColumn: (samples) => samples.every(isScalar),
  },
};

/**
 * A row for each point of a sweep or time of an ensemble, and a column for each single value, with its theory beside
 * it. `omitted` names the other measurements.
 */
export function pointsTable(
  points: ReportInput[],
  varied: string[],
  medium: keyof typeof STYLES,
): Table & { omitted: string[] } {
  const { settingHead, quantityHead, digits, hasColumn } = STYLES[medium];
  const measurements = samplesOf(points);
  const settings = varied.map((name) => ({
    head: settingHead(name),
    cells: points.map((point) => valueCell(settingsOf(point)[name], digits)),
  }));
  const values = measurements.filter(hasColumn).flatMap((samples) => {
    const byPoint = new Map(samples.map((sample) => [sample.point, sample]));
    const inOrder = points.map((point) => byPoint.get(point));
    const measured = { head: quantityHead(samples[0]), cells: inOrder.map((sample) => sampleCell(sample, digits)) };
    const theory = inOrder.map((sample) => (sample && isScalar(sample) ? theoryCell(sample.theory) : ''));
    return theory.some(Boolean) ? [measured, { head: 'theory', cells: theory }] : [measured];
  });
  const columns = [...settings, ...values];
  return {
    columns: columns.map(({ head }) => head),
    rows: points.map((_, row) => columns.map(({ cells }) => cells[row])),
    omitted: measurements.filter((samples) => !hasColumn(samples)).map(([{ name }]) => name),
  };
}
