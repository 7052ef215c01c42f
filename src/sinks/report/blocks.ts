import { escapeText, htmlText } from './figure/text.js';
import type { Figure } from './figure/types.js';

/** Text, or text with a verdict's colour. The words must say it too: not every reader sees the colour. */
export type Cell = string | { text: string; tone: 'good' | 'bad' | 'unsure' };

/** Rows of text under column heads. */
export interface Table {
  columns: string[];
  rows: Cell[][];
  caption?: string;
}

/** A part of a page. All but `command` may hold ρ_{W} and 10^{3}, as figures do; nothing else is markup. */
export type Block =
  | { figure: Figure }
  | { table: Table }
  | { text: string }
  | { warnings: string[] }
  | { command: string }
  | { facts: [name: string, value: string][] };

function cellHtml(cell: Cell): string {
  return typeof cell === 'string'
    ? `<td>${htmlText(cell)}</td>`
    : `<td class="${escapeText(cell.tone)}">${htmlText(cell.text)}</td>`;
}

function tableHtml({ columns, rows, caption }: Table): string {
  const head = columns.map((column) => `<th scope="col">${htmlText(column)}</th>`).join('');
  const body = rows.map((row) => `<tr>${row.map(cellHtml).join('')}</tr>`).join('\n');
  const note = caption ? `<p class="note">${htmlText(caption)}</p>` : '';
  return `<div class="table"><table><thead><tr>${head}</tr></thead><tbody>\n${body}\n</tbody></table></div>${note}`;
}

/** The HTML of any block but a figure. */
export function blockHtml(block: Exclude<Block, { figure: Figure }>): string {
  if ('table' in block) return tableHtml(block.table);
  if ('text' in block) return `<p>${htmlText(block.text)}</p>`;
  if ('command' in block) return `<pre><code>${block.command.split('\n').map(escapeText).join('\n')}</code></pre>`;
  if ('facts' in block) {
    const facts = block.facts.map(
      ([name, value]) => `<div><dt>${htmlText(name)}</dt><dd>${htmlText(value)}</dd></div>`,
    );
    return `<dl>${facts.join('')}</dl>`;
  }
  const items = block.warnings.map((warning) => `<li>${htmlText(warning)}</li>`);
  return items.length > 0 ? `<ul class="warnings">${items.join('')}</ul>` : '';
}
