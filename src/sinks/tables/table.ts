import type { Estimate } from '../../statistics/estimate.js';
import { formatNumber, formatParam } from '../format.js';

/** Formatted numbers, which a page typesets. Words alone are a plain string, so that a name keeps its hyphens. */
export interface NumbersCell {
  numbers: string;
  /** Words to stand before the numbers. */
  prefix?: string;
  /** Keeps it on one line of a page. */
  unbroken?: boolean;
  /** A verdict's colour. The words must say it too: not every reader sees the colour. */
  tone?: 'good' | 'bad' | 'unsure';
}

/** An estimate is shown with any doubt about it. */
export type Cell = string | NumbersCell | { estimate: Estimate };

/** Rows of cells under column heads, for `tableText` or `tableHtml`. */
export interface Table {
  columns: string[];
  rows: Cell[][];
  /** Stands under the table on a page. */
  caption?: string;
}

/** A number, or any other value of a parameter. */
export function valueCell(value: unknown, digits?: number): Cell {
  return typeof value === 'number' ? { numbers: formatNumber(value, digits) } : formatParam(value);
}

export function theoryCell(theory?: Estimate): Cell {
  return theory ? { numbers: formatNumber(theory.value, 4) } : '';
}

export function estimateIn(cell: Cell): Estimate | undefined {
  return typeof cell !== 'string' && 'estimate' in cell ? cell.estimate : undefined;
}
