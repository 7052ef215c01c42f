// Renews the figures here, and the gallery in docs/paper.md, from a run of `tracerflow paper --full --out FOLDER`.
// Usage: node docs/figures/update.js FOLDER

import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { htmlText } from '../../dist/sinks/report/figure/text.js';
import { typeset } from '../../dist/sinks/report/reading.js';
import { COLUMNS, comparisonTable, tally } from '../../dist/studies/figures/comparison-table.js';

const folder = process.argv[2];
const { figures } = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));

const markdown = (text) => htmlText(text).replaceAll('*', '\\*');
const line = (cells) => `| ${cells.join(' | ')} |`;
const said = new Set();

function section(figure) {
  const { name, title, plot, notes } = figure;
  if (plot) copyFileSync(join(folder, 'figures', `${name}.svg`), new URL(`${name}.svg`, import.meta.url));
  const { rows, footnotes } = comparisonTable(figure);
  const body = rows.map(([quantity, ...cells]) => [quantity, ...cells.map(typeset)].map(markdown));
  const fresh = notes.filter((note) => !said.has(note) && said.add(note));
  return [
    `### ${markdown(title)}`,
    ...(plot ? [`![${title.replace(/[_^]\{(.*?)\}/g, '$1')}](figures/${name}.svg)`, markdown(plot.caption)] : []),
    ...(rows.length > 0 ? [[COLUMNS, COLUMNS.map(() => '---'), ...body].map(line).join('\n')] : []),
    ...[...footnotes, ...fresh].map(markdown),
    `Source: [${name}.ts](../pipelines/paper/${name}.ts)`,
  ].join('\n\n');
}

const page = new URL('../paper.md', import.meta.url);
const gallery = [tally(figures).join(' '), ...figures.map(section)].join('\n\n');
const between = /(<!-- gallery -->).*(<!-- end of gallery -->)/s;
writeFileSync(
  page,
  readFileSync(page, 'utf8').replace(between, (_, start, end) => `${start}\n\n${gallery}\n\n${end}`),
);
