// Renews the figures here, and the gallery in docs/paper.md, from a run of `tracerflow paper --full --out FOLDER`.
// Figures that the run did not make stay as they are.
// Usage: node docs/figures/update.js FOLDER

import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { typeset } from '../../dist/sinks/format.js';
import { htmlText } from '../../dist/sinks/report/figure/text.js';
import { COLUMNS, comparisonTable, verdictCounts } from '../../dist/studies/figures/comparison-table.js';

const folder = process.argv[2];
const { figures, full } = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));

const markdown = (text) => htmlText(text).replaceAll('*', '\\*');
const line = (cells) => `| ${cells.join(' | ')} |`;
const page = new URL('../paper.md', import.meta.url);
const text = readFileSync(page, 'utf8');
const between = /(<!-- gallery -->)(.*)(<!-- end of gallery -->)/s;
const nameOf = (part) => /^Source: \[(.*)\.ts\]/m.exec(part)[1];

function section(figure) {
  const { name, title, plot, notes } = figure;
  if (plot) copyFileSync(join(folder, 'figures', `${name}.svg`), new URL(`${name}.svg`, import.meta.url));
  const { rows, footnotes } = comparisonTable(figure);
  const body = rows.map(([quantity, ...cells]) => [quantity, ...cells.map(typeset)].map(markdown));
  return [
    `### ${markdown(title)}`,
    ...(plot ? [`![${title.replace(/[_^]\{(.*?)\}/g, '$1')}](figures/${name}.svg)`, markdown(plot.caption)] : []),
    ...(rows.length > 0 ? [[COLUMNS, COLUMNS.map(() => '---'), ...body].map(line).join('\n')] : []),
    ...[...footnotes, ...notes].map(markdown),
    ...(full ? [] : ['This one is from the default runs, which are shorter than those of `--full`.']),
    `Source: [${name}.ts](../pipelines/paper/${name}.ts)`,
  ].join('\n\n');
}

/** The verdicts in a section's table. Whatever has a printed value is judged against that. */
function comparisonsIn(part) {
  const rows = [...part.matchAll(/^\|[^|]*\| *(.*?) *\|.*\| (agrees|differs|not resolved)[^|]*\|$/gm)];
  return {
    comparisons: rows.map(([, printed, verdict]) => ({ against: printed === 'none' ? 'theory' : 'printed', verdict })),
  };
}

const kept = between
  .exec(text)[2]
  .split(/^(?=### )/m)
  .slice(1);
const sections = new Map(kept.map((part) => [nameOf(part), part.trim()]));
for (const figure of figures) sections.set(figure.name, section(figure));

// A note that several figures share is said under the first.
const notes = new Set(figures.flatMap((figure) => figure.notes.map(markdown)));
const said = new Set();
const paragraphs = [...sections.values()]
  .flatMap((part) => part.split('\n\n'))
  .filter((paragraph) => !notes.has(paragraph) || (!said.has(paragraph) && said.add(paragraph)));
const gallery = [verdictCounts([...sections.values()].map(comparisonsIn)).join(' '), ...paragraphs].join('\n\n');
writeFileSync(
  page,
  text.replace(between, (_, start, _old, end) => `${start}\n\n${gallery}\n\n${end}`),
);
