import { join } from 'node:path';
import { messageOf } from '../../errors.js';
import { writeAtomically } from '../../files/write.js';
import { plainMsgpack } from '../../log/msgpack.js';
import { typesetNumber } from '../../sinks/format.js';
import { toJson } from '../../sinks/json.js';
import type { Block } from '../../sinks/report/blocks.js';
import type { Figure } from '../../sinks/report/figure/types.js';
import { type Section, writePage } from '../../sinks/report/page.js';
import { repeatSection } from '../../sinks/report/run-page.js';
import { figureSvg } from '../../sinks/report/svg.js';
import { writeTables } from '../../sinks/result-files.js';
import type { Cell, NumbersCell } from '../../sinks/tables/table.js';
import { comparisonTable, VERDICT_RULE, verdictCounts } from './comparison-table.js';
import type { FigureOutcome, PaperResult } from './run-figures.js';
import type { Judgement } from './verdict.js';

const RESULT_FORMAT = 1;
const SOURCE =
  'The figures and tables of J. Cividini, D. Mukamel and H. A. Posch, “Driven tracers in narrow channels” ' +
  '(arXiv:1609.07890), simulated anew. The printed curves were not available as numbers, so figures are compared ' +
  'with theory. Most of that theory is approximate, and a long enough run differs from it.';

const figureOf = ({ name, title, plot }: FigureOutcome): Figure | undefined => plot && { ...plot, name, title };

/** A user's plot that cannot be drawn becomes that figure's error, and the rest of the report is still written. */
export async function checkPlots(result: PaperResult): Promise<PaperResult> {
  const figures: FigureOutcome[] = [];
  for (const shown of result.figures) {
    const figure = figureOf(shown);
    try {
      if (figure) await figureSvg(figure);
      figures.push(shown);
    } catch (error) {
      figures.push({ ...shown, plot: undefined, error: `its plot cannot be drawn: ${messageOf(error)}` });
    }
  }
  return { ...result, figures };
}

const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** A difference with a known cause is no alarm, so it has no colour. */
function toneOf({ verdict, cause }: Judgement): NumbersCell['tone'] {
  if (verdict === 'differs') return cause ? undefined : 'bad';
  return verdict === 'agrees' ? 'good' : 'unsure';
}

function countBlocks(figures: FigureOutcome[]): Block[] {
  const { columns, rows } = verdictCounts(figures);
  return rows.length === 0 ? [] : [{ table: { columns: columns.map(capitalised), rows, caption: VERDICT_RULE } }];
}

function tableBlocks(shown: FigureOutcome): Block[] {
  const { columns, rows, footnotes } = comparisonTable(shown);
  const cells = rows.map(([quantity, ...texts], index): Cell[] => [
    quantity,
    ...texts.slice(0, -1).map((numbers) => ({ numbers, unbroken: true })),
    { numbers: texts[texts.length - 1], tone: toneOf(shown.comparisons[index]) },
  ]);
  const table = { columns: columns.map(capitalised), rows: cells, caption: footnotes.join(' ') };
  return rows.length === 0 ? [] : [{ table }];
}

function countOf(kind: string, runs: FigureOutcome['runs']): string[] {
  if (runs.length === 0) return [];
  const times = runs.map(({ time }) => time).sort((one, other) => one - other);
  const range = [...new Set([times[0], times[times.length - 1]])].map((time) => typesetNumber(time, 3));
  return [`${runs.length === 1 ? `one ${kind}` : `${runs.length} ${kind}s`} of time ${range.join(' to ')}`];
}

function runsText({ runs }: FigureOutcome): string[] {
  const steady = runs.filter(({ times }) => !times);
  const ensembles = runs.filter(({ times }) => times);
  const counts = [...countOf('run', steady), ...countOf('ensemble', ensembles)];
  return counts.length === 0 ? [] : [`From ${counts.join(', and ')}.`];
}

function sectionOf(shown: FigureOutcome): Section {
  const figure = figureOf(shown);
  return {
    title: shown.title,
    blocks: [
      { warnings: shown.error ? [shown.error] : [] },
      ...(figure ? [{ figure }] : []),
      ...tableBlocks(shown),
      ...[...shown.notes, ...runsText(shown)].map((text) => ({ text })),
    ],
  };
}

function comparisonRows({ figures }: PaperResult): object[] {
  return figures.flatMap(({ name, comparisons }) =>
    comparisons.map(({ quantity, printed, ours, theory, against, sigmas, verdict }) => ({
      figure: name,
      quantity,
      printed: printed?.value ?? null,
      printedError: printed?.error ?? null,
      value: ours.value,
      error: ours.error,
      converged: ours.converged,
      theory: theory?.value ?? null,
      theoryError: theory?.error ?? null,
      against,
      sigmas,
      verdict,
    })),
  );
}

/** Writes the result, one table of all its comparisons, the figures and the report. Returns the report's path. */
export function writePaper(folder: string, result: PaperResult, ofThePaper: boolean): Promise<string> {
  const { figures, version, seed, full, command } = result;
  const json = toJson({ format: RESULT_FORMAT, ...result });
  writeAtomically(join(folder, 'result.json'), `${json}\n`);
  writeAtomically(join(folder, 'result.msgpack'), plainMsgpack.pack(JSON.parse(json)));
  writeTables(folder, [['comparisons', comparisonRows(result)]]);
  return writePage(folder, {
    title: ofThePaper ? 'Driven tracers in narrow channels' : 'Figures',
    subtitle: `${full ? 'full' : 'quick'} runs · tracerflow ${version}`,
    sections: [
      { blocks: [...(ofThePaper ? [{ text: SOURCE }] : []), ...countBlocks(figures)] },
      ...figures.map(sectionOf),
      repeatSection({ seed: String(seed) }, command),
    ],
  });
}
