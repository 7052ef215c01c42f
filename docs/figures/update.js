// Renews the gallery in docs/paper.md, and its figures here, from a run of `tracerflow paper --full --out FOLDER`.
// Usage: node docs/figures/update.js FOLDER

import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { typeset } from '../../dist/sinks/format.js';
import { htmlText } from '../../dist/sinks/report/figure/text.js';
import { comparisonTable, verdictCounts } from '../../dist/studies/figures/comparison-table.js';
import { PAPER_FIGURES } from '../../dist/studies/figures/load-figures.js';

const folder = process.argv[2];
const { figures, full } = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
if (!full || String(figures.map(({ name, error }) => error ?? name)) !== String(PAPER_FIGURES)) {
  console.error(`error: ${folder} does not hold every figure of tracerflow paper --full`);
  process.exit(1);
}

const markdown = (text) => htmlText(text).replaceAll('*', '\\*');

/** Writes 1.23 ± 0.04 as the paper does, 1.23(4). */
const compact = (text) =>
  text.replace(/^(\S+) ± ([\d.]+)$/, (_, value, error) => `${value}(${+error.replace('.', '')})`);

/** Leaves out the first parts of a quantity where they repeat the one above. */
function continuing(quantity, above = '') {
  const [parts, partsAbove] = [quantity, above].map((text) => text.split(/, (?![^(]*\))/));
  const repeated = parts.findIndex((part, index) => part !== partsAbove[index]);
  return repeated > 0 ? `…${parts.slice(repeated).join(', ')}` : quantity;
}

function table(columns, rows) {
  const body = rows.map(([head, ...cells]) => [head, ...cells.map(compact).map(typeset)].map(markdown));
  return [columns, columns.map(() => '---'), ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

// What several figures share is said under the first.
const notesSaid = new Set();
const footnoteOwners = new Map();

function section(figure) {
  const { name, title, plot, notes } = figure;
  const [label] = title.split('. ');
  const { columns, rows, footnotes } = comparisonTable(figure);
  const briefRows = rows.map(([quantity, ...cells], row) => [continuing(quantity, rows[row - 1]?.[0]), ...cells]);
  const briefFootnotes = footnotes.map((footnote) => {
    const [, mark, reason] = /^(\S+) (.*)/s.exec(footnote);
    if (footnoteOwners.has(reason)) return `${mark} As for ${footnoteOwners.get(reason)}.`;
    footnoteOwners.set(reason, label);
    return footnote;
  });
  const newNotes = notes.filter((note) => !notesSaid.has(note) && notesSaid.add(note));
  copyFileSync(join(folder, 'figures', `${name}.svg`), new URL(`${name}.svg`, import.meta.url));
  return [
    `### [${markdown(title)}](../pipelines/paper/${name}.ts)`,
    `![${label.replace(/[_^]\{(.*?)\}/g, '$1')}](figures/${name}.svg)`,
    markdown(plot.caption),
    ...(rows.length > 0 ? [table(columns, briefRows)] : []),
    ...[...briefFootnotes, ...newNotes].map(markdown),
  ];
}

const page = new URL('../paper.md', import.meta.url);
const counts = verdictCounts(figures);
const gallery = [table(counts.columns, counts.rows), ...figures.flatMap(section)].join('\n\n');
const between = /(?<=<!-- gallery -->).*(?=<!-- end of gallery -->)/s;
writeFileSync(
  page,
  readFileSync(page, 'utf8').replace(between, () => `\n\n${gallery}\n\n`),
);
