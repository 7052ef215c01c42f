// The picture of a table: how far each of our two settings is from the print.

import type { Comparison, Estimate } from 'tracerflow';
import { printedEstimate, scaled } from './numbers.js';

/** Their markers stand side by side, so that no error bar hides another. */
const shift = 0.1;

/** A panel with one position for each column of the table. */
export function gapPanel(symbol: string, specular: Comparison[], speedmap: Comparison[]) {
  const printed = specular.map((row) => printedEstimate(row.printed as string));
  const gaps = (estimates: Estimate[], offset: number) =>
    estimates.map((estimate, column) => ({
      x: column + offset,
      ...scaled(estimate, 100 / printed[column].value, -100),
    }));
  const ours = (rows: Comparison[]): Estimate[] => rows.map((row) => row.ours as Estimate);
  return {
    y: { label: `${symbol} above the print`, unit: '%' },
    guides: [{ value: 0 }],
    series: [
      { role: 'simulation' as const, group: 'specular, steady', points: gaps(ours(specular), -shift) },
      { role: 'simulation' as const, group: 'speedmap, as inferred', points: gaps(ours(speedmap), shift) },
      { role: 'printed' as const, points: gaps(printed, 0) },
    ],
  };
}
