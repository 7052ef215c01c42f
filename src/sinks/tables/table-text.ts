import { formatColumns, formatEstimate } from '../format.js';
import { type Cell, estimateIn, type Table } from './table.js';

const DOUBT_MARK = '*';

const isDoubted = (cell: Cell): boolean => estimateIn(cell)?.converged === false;

export function cellText(cell: Cell): string {
  if (typeof cell === 'string') return cell;
  return 'estimate' in cell ? formatEstimate(cell.estimate) : (cell.prefix ?? '') + cell.numbers;
}

/** A table as aligned text, with a mark on each estimate that is not converged. */
export function tableText({ columns, rows }: Table): string {
  const marked = (cell: Cell): string => cellText(cell) + (isDoubted(cell) ? ` ${DOUBT_MARK}` : '');
  return formatColumns([columns, ...rows.map((row) => row.map(marked))]);
}

/** The line that explains the mark, if any of the tables has one. */
export function doubtNote(...tables: Table[]): string[] {
  return tables.some(({ rows }) => rows.flat().some(isDoubted)) ? [`${DOUBT_MARK} not converged`] : [];
}
