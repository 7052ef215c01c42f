import type { LetterKey } from '../letter-keys.js';
import type { Table } from '../tables/table.js';
import { tableHtml } from '../tables/table-html.js';
import { escapeText, htmlText } from './figure/text.js';
import type { Figure } from './figure/types.js';
import { legendHtml } from './legend-html.js';

/** A part of a page. All but `command` may hold ρ_{W} and 10^{3}, as figures do; nothing else is markup. */
export type Block =
  | { figure: Figure }
  | { table: Table }
  | { text: string }
  | { letters: LetterKey[] }
  | { warnings: string[] }
  | { command: string }
  | { facts: [name: string, value: string][] };

/** The HTML of any block but a figure. */
export function blockHtml(block: Exclude<Block, { figure: Figure }>): string {
  if ('table' in block) return tableHtml(block.table);
  if ('letters' in block) return legendHtml(block.letters);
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
