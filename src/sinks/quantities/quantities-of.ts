// A result holds plain data and captions, whether it was stored by a release or made by a user's code. This file and
// by-time.ts read their keys and spelling. Tables and figures ask the quantity instead.

import { declarationOf, otherUnit } from '../../models/index.js';
import {
  COORDINATES,
  exactly,
  flatMeasurements,
  isEstimate,
  isEstimateRows,
  isProfile,
  isRows,
} from '../../statistics/estimate.js';
import { withoutRoundOff } from '../format.js';
import type { Axis } from '../report/figure/types.js';
import { timeAxis } from './axes.js';
import { profileOf } from './profile.js';
import type { DataQuantity, EstimateRow, Named, Positions, Quantity, Row, RowsQuantity } from './quantity.js';
import type { ReportInput } from './report-input.js';

type Caption = NonNullable<ReportInput['captions']>[string];

/** A measurement whose shape is not known yet. */
interface Measured {
  result: ReportInput;
  named: Named;
  caption: Caption;
}

/** Of the columns that place a row, the first of these is its axis, and the others tell the curves apart. */
const AXES = ['lambda', 'lag', 'x', 'y', 'particle', 'time'];
/** The columns that say which of several runs or recordings a row is from. */
const PARTS = ['replica', 'piece'];
/** The profiles that are on a lattice's sites even if no caption says so. */
const ON_SITES = ['density', 'pressure', 'columnSum'];

/** A member of a record, such as `crossings.p`, is named after the record's caption. */
function captionOf(name: string, captions: Record<string, Caption>): Caption {
  if (Object.hasOwn(captions, name)) return captions[name];
  const owner = Object.keys(captions).find((candidate) => name.startsWith(`${candidate}.`));
  if (owner === undefined) return {};
  const { label = owner, quantity = owner } = captions[owner];
  const member = name.slice(owner.length + 1);
  return { ...captions[owner], label: `${label}: ${member}`, quantity: `${quantity}.${member}` };
}

/** What a histogram counts belongs on its x axis, and is known only by the measurement's name. */
function withNamedBins(name: string, caption: Caption): Caption {
  if (caption.unit !== 'probability') return caption;
  return { label: `distribution of ${name}`, ...caption, ...(caption.axis === 'value' && { axis: name }) };
}

function positionsOf({ result, named: { name, operator }, caption: { axis, scale } }: Measured): Positions {
  const { continuum } = declarationOf(result.model);
  const logSpaced = scale === 'log';
  const aboutTracer = axis ? axis.includes('ahead of the tracer') : ON_SITES.includes(name);
  const onSites = !continuum && aboutTracer;
  const unit = onSites ? 'sites' : axis?.match(/^x, (\w+) ahead of the tracer$/)?.[1];
  const x = unit
    ? { label: 'x, distance ahead of the tracer', unit, whole: onSites }
    : { label: axis ?? 'x', log: logSpaced };
  const { diameter = 0, tracerDiameters = [diameter] } = continuum?.(result.params) ?? {};
  const hardCore = operator === name ? (diameter + tracerDiameters[0]) / 2 : 0;
  const letter = /^(?:density of |letterDensity\.)(\w)$/.exec(operator)?.[1];
  return { x, onSites, aboutTracer, hardCore, isDensity: name === 'density', letter, logSpaced };
}

function columnAxis({ result, caption }: Measured, column: string): Axis {
  if (column === 'time') return timeAxis(result, 'time');
  if (column === 'lambda') return { label: 'λ, entry rate of the pressure site', unit: 'bath hop rate' };
  return { label: caption.axis ?? column };
}

/** An ensemble's times go on a log axis if they span a wide range. */
function hasLogTimes(times: number[]): boolean {
  return times.every((time) => time > 0) && times[times.length - 1] >= 30 * times[0];
}

function numericColumns([first]: Row[]): string[] {
  return Object.keys(first).filter((column) => typeof first[column] === 'number');
}

function readEstimateRows(measured: Measured, rows: EstimateRow[], predicted: unknown): RowsQuantity {
  const { result, named, caption } = measured;
  const places = numericColumns(rows).filter((column) => column !== 'value' && column !== 'error');
  if (!places.includes('lambda') && isProfile(rows))
    return profileOf({ ...named, ...positionsOf(measured) }, rows, isProfile(predicted) ? predicted : undefined);

  const theory = isEstimateRows(predicted) ? predicted : undefined;
  if (result.times && places.includes('time') && places.includes('x'))
    return { ...named, ...positionsOf(measured), shape: 'profilesByTime', rows, theory };

  const against: string | undefined = AXES.find((column) => places.includes(column)) ?? places[0];
  const whole =
    against === undefined ||
    (['particle', 'y'].includes(against) && rows.every((row) => Number.isInteger(row[against] ?? 0)));
  const log = result.times && places.includes('time') ? hasLogTimes(result.times) : against === 'lag';
  return {
    ...named,
    shape: result.times && places.includes('order') && named.operator !== 'derive' ? 'cumulants' : 'series',
    rows,
    theory,
    against,
    groupedBy: places.filter((column) => column !== against && (COORDINATES.includes(column) || column === 'piece')),
    x: against === 'x' ? positionsOf(measured).x : { ...columnAxis(measured, against ?? 'index'), log, whole },
    logSpaced: caption.scale === 'log',
  };
}

function isNumberList(value: unknown): value is ArrayLike<number> {
  const list = Array.isArray(value) || ArrayBuffer.isView(value) ? (value as ArrayLike<unknown>) : [];
  return list.length > 1 && typeof list[0] === 'number';
}

/** Rows of numbers go against time, or else against their first column. */
function readData(measured: Measured, value: unknown): DataQuantity {
  const { named } = measured;
  if (isNumberList(value)) return { ...named, shape: 'list', value, x: columnAxis(measured, 'index') };
  const numeric = isRows(value) ? numericColumns(value) : [];
  const drawn = numeric.filter((column) => !PARTS.includes(column));
  if (drawn.length < 2) return { ...named, shape: 'plain', value };
  const against = drawn.includes('time') ? 'time' : drawn[0];
  return {
    ...named,
    shape: 'columns',
    value: value as Row[],
    against,
    columns: drawn.filter((column) => column !== against),
    part: PARTS.find((column) => numeric.includes(column)),
    x: columnAxis(measured, against),
  };
}

function readValue(measured: Measured, value: unknown, predicted: unknown): Quantity {
  const { result, named } = measured;
  const theory = isEstimate(predicted) ? predicted : undefined;
  if (typeof value === 'number') return { ...named, shape: 'number', estimate: exactly(value), theory };
  if (isEstimate(value))
    return { ...named, shape: 'scalar', estimate: value, theory, otherUnit: otherUnit(result, named.axis.unit) };
  return isEstimateRows(value) ? readEstimateRows(measured, value, predicted) : readData(measured, value);
}

/** Each measurement of a result as a typed quantity, with records of several opened up. */
export function quantitiesOf(result: ReportInput): Quantity[] {
  const predictions = new Map(flatMeasurements(result.theory?.measurements ?? {}));
  const measurements = flatMeasurements(result.measurements);
  const captions = measurements.map(([name]) => withNamedBins(name, captionOf(name, result.captions ?? {})));
  const labels = measurements.map(([name], at) => captions[at].label ?? name);
  const labelCounts = new Map<string, number>();
  for (const label of labels) labelCounts.set(label, (labelCounts.get(label) ?? 0) + 1);
  const sizes = [...measurements, ...predictions].flatMap(([, data]) =>
    isEstimate(data) ? [data.value, data.error ?? 0] : [],
  );
  const tidied = (data: unknown): unknown =>
    isEstimate(data) && data.error === 0 ? { ...data, value: withoutRoundOff(data.value, sizes) } : data;
  return measurements.map(([name, value], at) => {
    const [caption, label] = [captions[at], labels[at]];
    // Two of a kind, such as the velocity under two conditions, differ only in their names.
    const isShared = labelCounts.get(label) !== 1 && label !== name;
    const axis = { label: isShared ? `${name}: ${label}` : label, unit: caption.unit };
    const named = { name, operator: caption.quantity ?? name, axis };
    return readValue({ result, named, caption }, tidied(value), tidied(predictions.get(name)));
  });
}
