import { join } from 'node:path';
import type { Command } from 'commander';
import { warnOnConsole } from '../../errors.js';
import { requireSlurm } from '../../jobs/slurm/client.js';
import { parseField } from '../../models/parameters.js';
import { runFields } from '../../models/run.js';
import { formatColumns } from '../../sinks/format.js';
import { toJson } from '../../sinks/json.js';
import { drawSeed } from '../../sources/seed.js';
import { readManifest, withFolder } from '../../store/folder.js';
import { comparisonTable, type TextTable, verdictCounts } from '../../studies/figures/comparison-table.js';
import { type LoadedFigure, loadFigures } from '../../studies/figures/load-figures.js';
import { jobsOf, type PaperSettings, type PlannedFigure, planFigures } from '../../studies/figures/plan-figures.js';
import { type FigureOutcome, type PaperResult, runFigures } from '../../studies/figures/run-figures.js';
import { typedCommand } from '../command-line.js';
import { addJobFlags, type JobFlags, placementOf } from '../flags/job-flags.js';
import { addExamples, addOutputFlags, addSettingFlags } from '../flags.js';
import { interruptionWarning, printScripts, reportFailures, withJobs } from '../running/jobs.js';

type Flags = JobFlags & { list?: boolean; full?: boolean; seed?: number };

/** Subscripts and superscripts as a terminal can show them. */
function plain(text: string): string {
  return text
    .replace(/\^\{(\d)\}/g, (_, digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[digit])
    .replace(/([_^])\{([^{}]*)\}/g, '$1$2')
    .replace(/\p{Cc}/gu, ' ');
}

function list(figures: LoadedFigure[], json?: boolean): string {
  const entries = figures.map(({ name, path, definition }) => ({ name, title: definition.title, file: path }));
  if (json) return toJson({ figures: entries });
  return formatColumns(
    entries.map(({ name, title }) => [name, plain(title).replace(/^(Figure|Table) \w+\. /, '')]),
    '',
  );
}

function tableLines({ columns, rows }: TextTable): string[] {
  return rows.length > 0 ? [formatColumns([columns, ...rows].map((row) => row.map(plain)))] : [];
}

function figureSummary(figure: FigureOutcome): string {
  const { footnotes, ...table } = comparisonTable(figure);
  const remarks = figure.error ? ['not made'] : [...footnotes, ...figure.notes];
  return [plain(figure.title), ...tableLines(table), ...remarks.map((remark) => `  ${plain(remark)}`)].join('\n');
}

function summary({ figures, seed, full }: PaperResult): string {
  const closing = [`${full ? 'Full' : 'Quick'} runs, seed ${seed}.`, ...tableLines(verdictCounts(figures))];
  return [...figures.map(figureSummary), closing.join('\n')].join('\n\n');
}

async function makeFigures(figures: PlannedFigure[], settings: PaperSettings, flags: Flags): Promise<void> {
  const made = await withJobs(flags, (options) => runFigures(figures, settings, options));
  const folder = made.interrupted ? undefined : flags.out;
  const writer = folder === undefined ? undefined : await import('../../studies/figures/write-paper.js');
  const result = { ...((await writer?.checkPlots(made)) ?? made), command: typedCommand({ seed: settings.seed }) };
  console.log(flags.json ? toJson(result) : summary(result));
  if (result.interrupted) return warnOnConsole(interruptionWarning(flags));
  if (writer && folder !== undefined) {
    const ofThePaper = figures.every(({ builtIn }) => builtIn);
    const report = await writer.writePaper(folder, result, ofThePaper);
    console.error(`\nResult: ${join(folder, 'result.json')}\nReport: ${report}`);
  }
  reportFailures(result.failures, flags);
  for (const { name, error } of result.figures.filter(({ error }) => error)) {
    console.error(`error: ${name}: ${error}`);
    process.exitCode ||= 1;
  }
}

async function paper(words: string[], flags: Flags): Promise<void> {
  const { folder, slurm } = placementOf(flags);
  const givenSeed = parseField('seed', runFields.seed, flags.seed);
  const loaded = await loadFigures(words);
  if (flags.list) return console.log(list(loaded, flags.json));

  const manifest = folder === undefined ? undefined : readManifest(folder);
  const storedSeed = manifest?.kind === 'paper' ? (manifest.plan as PaperSettings).seed : undefined;
  const settings = { seed: givenSeed ?? storedSeed ?? drawSeed(), full: flags.full ?? false };
  const figures = await planFigures(loaded, settings);
  if (flags.dryRun) return printScripts(jobsOf(figures), flags);
  if (slurm) await requireSlurm();
  if (folder === undefined) {
    if (!flags.json) console.error('Without --out FOLDER, the comparisons are printed but no figure is drawn or kept.');
    return makeFigures(figures, settings, flags);
  }
  return withFolder<PaperSettings, void>(folder, 'paper', ({ store }) => {
    store(settings);
    return makeFigures(figures, settings, flags);
  });
}

export function define(command: Command): void {
  command
    .argument(
      '[figures...]',
      'names such as 3, table-1, phases or studies, or files of your own (default: all the paper)',
    )
    .option('--list', 'name the figures, and run nothing')
    .option('--full', "run long enough for errors near the paper's own: about 7 times as long");
  addSettingFlags(command, ['seed']);
  addJobFlags(command, ['replicas']);
  addOutputFlags(command, 'keep the runs, the figures and a report here; the same command runs only what is missing');
  addExamples(command, [
    'paper --out paper',
    'paper 3 9 table-2 --full --out paper',
    'paper studies --list',
    'paper negative-mobility --out mobility',
    'paper my-figure.ts --out mine',
  ]).action(paper);
}
