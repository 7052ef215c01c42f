import { declarationOf } from '../../models/index.js';
import { timeInView } from '../../models/trajectory.js';
import { formatNumber, formatParam, joinParts, typesetNumber } from '../format.js';
import { quantitiesOf } from '../quantities/quantities-of.js';
import { isTheory, type ReportInput, theoryLabel, warningsOf } from '../quantities/report-input.js';
import { shownSettings } from '../shown-settings.js';
import type { Block } from './blocks.js';
import type { Page, Section } from './page.js';
import { estimatesTable } from './page-tables.js';
import { fieldFigures } from './result-figures/field-figures.js';
import { letterFigures } from './result-figures/letter-figures.js';
import { pieceBlocks } from './result-figures/piece-blocks.js';
import { quantityFigures } from './result-figures/quantity-figures.js';
import { comparisonFigures, historyFigures } from './result-figures/scalar-figures.js';
import { rulesSection } from './rules-section.js';

function factsOf(facts: object): [string, string][] {
  return Object.entries(facts)
    .filter(([, value]) => value !== null && value !== undefined)
    .map(([name, value]) => [name, typeof value === 'number' ? typesetNumber(value, 10) : formatParam(value)]);
}

/** The parameters, and the command that gives the same numbers again. */
export function repeatSection(facts: object, command?: string): Section {
  const blocks: Block[] = [{ facts: factsOf(facts) }];
  return { title: 'Parameters', blocks: command ? [...blocks, { text: 'To repeat it:' }, { command }] : blocks };
}

/** Stands under the title, which for a user's lattice is its name already. */
export function modelLabel({ model, table }: ReportInput): string {
  return table ? 'a lattice model from rules' : model;
}

export function runFacts(result: ReportInput): object {
  const { time, warmUp, seed, replicas, events, sharpened } = result;
  if (isTheory(result)) return {};
  if (result.pieces) return { pieces: result.pieces.length, 'time in view': timeInView(result.pieces) };
  return {
    ...(!result.times && { time, 'warm-up': warmUp }),
    before: result.before,
    seed: seed === null ? null : String(seed),
    replicas,
    events: Number(events.toPrecision(3)),
    sharpened: sharpened?.join(', '),
  };
}

/** A calibration names the ring that stands for its disks. */
function ringBlocks({ lattice }: ReportInput): Block[] {
  if (!lattice) return [];
  const rows = [
    ['its velocity, by theory', { estimate: lattice.latticeVelocity }, 'sites / lattice time (t/γ)'],
    ['its velocity, by theory', { estimate: lattice.rawVelocity }, 'sites / raw time'],
  ];
  const words = Object.entries(lattice.params).map(
    ([name, value]) => `--${name} ${formatNumber(value, Number.isInteger(value) ? 15 : 6)}`,
  );
  return [
    { command: `tracerflow run ssep1d ${words.join(' ')}` },
    { table: { columns: ['Quantity', 'Value', 'Unit'], rows } },
  ];
}

/** The report of one result: a run, a replay, an analysis, a calibration or a prediction. */
export function runPage(result: ReportInput): Page {
  const { model, command, version, interrupted } = result;
  const table = estimatesTable(result);
  const warnings = warningsOf(result);
  const quantities = quantitiesOf(result);
  const figures = [
    ...fieldFigures(quantities),
    ...letterFigures(result, quantities),
    ...quantities.flatMap((quantity) => quantityFigures(result, quantity)),
  ];
  const history = historyFigures(result);
  if (figures.length + history.length === 0) figures.push(...comparisonFigures(result));
  return {
    title: declarationOf(model).title,
    subtitle: joinParts(
      [
        modelLabel(result),
        isTheory(result) && theoryLabel(result),
        interrupted && 'interrupted',
        `tracerflow ${version ?? ''}`,
      ],
      ' · ',
    ),
    sections: [
      { blocks: table.rows.length > 0 ? [{ warnings }, { table }] : [{ warnings }] },
      { title: 'The equivalent ring', blocks: ringBlocks(result) },
      { title: 'Figures', blocks: figures.map((figure) => ({ figure })) },
      { title: 'Pieces', blocks: pieceBlocks(result) },
      { title: 'Convergence', blocks: history.map((figure) => ({ figure })) },
      rulesSection([result]),
      repeatSection({ ...shownSettings(result), ...runFacts(result) }, command),
    ],
  };
}
