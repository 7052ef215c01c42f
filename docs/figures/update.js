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

function table({ columns, rows }) {
  const body = rows.map(([head, ...cells]) => [head, ...cells.map(typeset)].map(markdown));
  return [columns, columns.map(() => '---'), ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

// What several figures share is said under the first.
const notesSaid = new Set();
const footnoteOwners = new Map();

function section(figure) {
  const { name, title, plot, notes } = figure;
  const [label] = title.split('. ');
  const { footnotes, ...comparisons } = comparisonTable(figure);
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
    ...(comparisons.rows.length > 0 ? [table(comparisons)] : []),
    ...[...briefFootnotes, ...newNotes].map(markdown),
  ];
}

const page = new URL('../paper.md', import.meta.url);
const gallery = [table(verdictCounts(figures)), ...figures.flatMap(section)].join('\n\n');
const between = /(?<=<!-- gallery -->).*(?=<!-- end of gallery -->)/s;
writeFileSync(
  page,
  readFileSync(page, 'utf8').replace(between, () => `\n\n${gallery}\n\n`),
);
