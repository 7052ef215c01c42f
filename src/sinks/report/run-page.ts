import { declarationOf, otherUnit } from '../../models/index.js';
import { settingsOf } from '../../models/result.js';
import { timeInView } from '../../models/trajectory.js';
import { type Estimate, isEstimate, isEstimateRows, isProfile, placeOf } from '../../statistics/estimate.js';
import { byTime } from '../by-time.js';
import { formatNumber, formatParam, formatPlace } from '../format.js';
import { toJson } from '../json.js';
import type { Block, Cell, Table } from './blocks.js';
import { fieldFigures } from './field-figure.js';
import type { Page, Section } from './page.js';
import { pieceBlocks } from './piece-figures.js';
import { estimateCell, pointsTable, samplesOf } from './points-table.js';
import { isTheory, type Quantity, quantitiesOf, type Shown, theoryLabel, typeset } from './reading.js';
import { comparisonFigures, figuresOf, historyFigures } from './run-figures.js';
import { transientFigures } from './transient-figures.js';

/** A profile of up to this many bins is listed in the table as well. */
const LISTED_BINS = 8;
const LONGEST_TEXT = 300;

function tableRows(result: Shown, quantity: Quantity): Cell[][] {
  const { value, predicted, axis } = quantity;
  const row = (label: string, estimate: Estimate, theory: unknown, unit = axis.unit ?? '', factor = 1): Cell[] => [
    label,
    estimateCell({ ...estimate, value: factor * estimate.value, error: estimate.error && factor * estimate.error }),
    unit,
    isEstimate(theory) ? typeset(formatNumber(factor * theory.value, 4)) : '',
  ];
  if (isEstimate(value)) {
    const other = otherUnit(result, axis.unit);
    return [row(axis.label, value, predicted), ...(other ? [row('', value, predicted, other.unit, other.factor)] : [])];
  }
  if (isEstimateRows(value) && value.length <= LISTED_BINS && !('lambda' in value[0])) {
    return value.map((bin, index) => {
      const theory = isEstimateRows(predicted) && predicted.find((other) => placeOf(other) === placeOf(bin));
      return row(`${axis.label} at ${typeset(formatPlace(bin, index))}`, bin, theory);
    });
  }
  if (isProfile(value) || figuresOf(result, quantity).length > 0) return [];
  const text = typeof value === 'number' ? typeset(formatNumber(value)) : (toJson(value) ?? 'nothing');
  return [[axis.label, text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text, axis.unit ?? '', '']];
}

/** Every single number of a result, beside its theory. */
export function estimatesTable(result: Shown): Table {
  if (result.times) {
    const moments = byTime(result);
    return pointsTable(moments, ['time'], samplesOf(moments).scalars);
  }
  const rows = quantitiesOf(result).flatMap((quantity) => tableRows(result, quantity));
  const columns = ['Quantity', 'Value', 'Unit', 'Theory'].slice(0, rows.some((row) => row[3]) ? 4 : 3);
  const notes = [
    !isTheory(result) && '± is one standard error.',
    columns.length > 3 && `The last column is ${theoryLabel(result)}.`,
  ];
  return { columns, rows: rows.map((row) => row.slice(0, columns.length)), caption: notes.filter(Boolean).join(' ') };
}

export function factsOf(facts: object): [string, string][] {
  return Object.entries(facts)
    .filter(([, value]) => value !== null && value !== undefined)
    .map(([name, value]) => [name, typeof value === 'number' ? typeset(formatNumber(value, 10)) : formatParam(value)]);
}

/** The parameters, and the command that gives the same numbers again. */
export function repeatSection(facts: object, command?: string): Section {
  const blocks: Block[] = [{ facts: factsOf(facts) }];
  return { title: 'Parameters', blocks: command ? [...blocks, { text: 'To repeat it:' }, { command }] : blocks };
}

export function runFacts(result: Shown): object {
  const { time, warmUp, seed, replicas, events, sharpened } = result;
  if (isTheory(result)) return {};
  if (result.pieces) return { pieces: result.pieces.length, 'time in view': timeInView(result.pieces) };
  return {
    ...(!result.times && { time, 'warm-up': warmUp }),
    seed: seed === null ? null : String(seed),
    replicas,
    events: Number(events.toPrecision(3)),
    sharpened: sharpened?.join(', '),
  };
}

/** A calibration names the ring that stands for its disks. */
function ringBlocks({ lattice }: Shown): Block[] {
  if (!lattice) return [];
  const velocity = (estimate: Estimate, unit: string): Cell[] => [
    'its velocity, by theory',
    estimateCell(estimate),
    unit,
  ];
  const rows = [
    velocity(lattice.latticeVelocity, 'sites / lattice time (t/γ)'),
    velocity(lattice.rawVelocity, 'sites / raw time'),
  ];
  const words = Object.entries(lattice.params).map(
    ([name, value]) => `--${name} ${formatNumber(value, Number.isInteger(value) ? 15 : 6)}`,
  );
  return [
    { command: `tracerflow run ssep1d ${words.join(' ')}` },
    { table: { columns: ['Quantity', 'Value', 'Unit'], rows } },
  ];
}

export function warningsOf({ warnings = [], theory }: Shown): string[] {
  return [...new Set([...warnings, ...(theory?.warnings ?? []).map((warning) => `theory: ${warning}`)])];
}

/** The report of one result: a run, a replay, an analysis, a calibration or a prediction. */
export function runPage(result: Shown): Page {
  const { model, command, version, interrupted } = result;
  const table = estimatesTable(result);
  const warnings = warningsOf(result);
  const draw = result.times ? transientFigures : figuresOf;
  const figures = [...fieldFigures(result), ...quantitiesOf(result).flatMap((quantity) => draw(result, quantity))];
  const history = historyFigures(result);
  if (figures.length + history.length === 0) figures.push(...comparisonFigures(result));
  return {
    title: declarationOf(model).title,
    subtitle: [
      model,
      isTheory(result) && theoryLabel(result),
      interrupted && 'interrupted',
      `tracerflow ${version ?? ''}`,
    ]
      .filter(Boolean)
      .join(' · '),
    sections: [
      { blocks: table.rows.length > 0 ? [{ warnings }, { table }] : [{ warnings }] },
      { title: 'The equivalent ring', blocks: ringBlocks(result) },
      { title: 'Figures', blocks: figures.map((figure) => ({ figure })) },
      { title: 'Pieces', blocks: pieceBlocks(result) },
      { title: 'Convergence', blocks: history.map((figure) => ({ figure })) },
      repeatSection({ ...settingsOf(result), ...runFacts(result) }, command),
    ],
  };
}
