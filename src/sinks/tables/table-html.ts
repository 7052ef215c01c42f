import { formatEstimate, typeset } from '../format.js';
import { htmlText } from '../report/figure/text.js';
import type { Cell, NumbersCell, Table } from './table.js';

const onOneLine = (text: string): string => text.replaceAll(' ', '\u00A0');

/** The text and colour of a cell on a page. */
export function typesetCell(cell: Cell): { text: string; tone?: NumbersCell['tone'] } {
  if (typeof cell === 'string') return { text: cell };
  if ('numbers' in cell) {
    const { prefix = '', numbers, unbroken, tone } = cell;
    return { text: prefix + typeset(unbroken ? onOneLine(numbers) : numbers), tone };
  }
  const text = onOneLine(typeset(formatEstimate(cell.estimate)));
  const isDoubted = cell.estimate.converged === false && Number.isFinite(cell.estimate.value);
  return isDoubted ? { text: `${text} (not converged)`, tone: 'unsure' } : { text };
}

function cellHtml(cell: Cell): string {
  const { text, tone } = typesetCell(cell);
  return `<td${tone ? ` class="${tone}"` : ''}>${htmlText(text)}</td>`;
}

export function tableHtml({ columns, rows, caption }: Table): string {
  const head = columns.map((column) => `<th scope="col">${htmlText(column)}</th>`).join('');
  const body = rows.map((row) => `<tr>${row.map(cellHtml).join('')}</tr>`).join('\n');
  const note = caption ? `<p class="note">${htmlText(caption)}</p>` : '';
  return `<div class="table"><table><thead><tr>${head}</tr></thead><tbody>\n${body}\n</tbody></table></div>${note}`;
}
