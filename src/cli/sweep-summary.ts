import type { PooledResult } from '../jobs/pool-results.js';
import { declarationOf } from '../models/index.js';
import { settingsOf } from '../models/result.js';
import { byTime } from '../sinks/by-time.js';
import { formatColumns, formatEstimate, formatNumber, formatParam, formatParams } from '../sinks/format.js';
import { type Estimate, flatMeasurements, isEstimate } from '../statistics/estimate.js';
import type { SweepPlan } from '../studies/sweep-plan.js';
import type { SweepResult } from '../studies/sweep-results.js';

const ROWS_SHOWN = 200;
const DOUBTED = '*';

export function markedEstimate(estimate: Estimate): string {
  return `${formatEstimate(estimate)}${estimate.converged === false ? ` ${DOUBTED}` : ''}`;
}

/** The key to a table of `markedEstimate`s. */
export function doubtNote(rows: string[][]): string[] {
  return rows.some((row) => row.some((cell) => cell.endsWith(DOUBTED))) ? [`${DOUBTED} not converged`] : [];
}

function cell(value: unknown): string {
  if (isEstimate(value)) return markedEstimate(value);
  return typeof value === 'number' ? formatNumber(value, 10) : typeof value === 'string' ? value : '';
}

/** A row for each point, and a column for each single estimate, with the theory's beside it. */
export function tableOf(varied: string[], points: PooledResult[]): { rows: string[][]; others: string[] } {
  const measured = points.map(({ measurements }) => new Map(flatMeasurements(measurements)));
  const predicted = points.map(({ theory }) => new Map(flatMeasurements(theory?.measurements ?? {})));
  const names = [...new Set(measured.flatMap((values) => [...values.keys()]))];
  const shown = names.filter((name) => measured.some((values) => cell(values.get(name)) !== ''));
  const columns = [
    ...varied.map((name) => [name, ...points.map((point) => formatParam(settingsOf(point)[name]))]),
    ...shown.flatMap((name) => {
      const theory = predicted
        .map((values) => values.get(name))
        .map((it) => (isEstimate(it) ? formatNumber(it.value, 4) : ''));
      const column = [name, ...measured.map((values) => cell(values.get(name)))];
      return theory.some(Boolean) ? [column, ['theory', ...theory]] : [column];
    }),
  ];
  const rows = Array.from({ length: points.length + 1 }, (_, row) => columns.map((column) => column[row]));
  return { rows, others: names.filter((name) => !shown.includes(name)) };
}

export function sweepSummary({ base, replicas, points: planned }: SweepPlan, { varied, points }: SweepResult): string {
  const events = points.reduce((sum, point) => sum + point.events, 0);
  const facts = [
    `${points.length < planned.length ? `${points.length} of ` : ''}${planned.length} point${planned.length > 1 ? 's' : ''}`,
    replicas > 1 && `${base.times && base.precision ? 'up to ' : ''}${replicas} replicas each`,
    !base.times && `time ${base.precision ? 'up to ' : ''}${formatNumber(base.time)}`,
    !base.times && `warm-up ${formatNumber(base.warmUp)}`,
    `seed ${base.seed}`,
    `${formatNumber(events, 3)} events`,
  ];
  // What a pipeline computes may be the same at every point.
  const computed = Object.entries(planned[0].plan.params).filter(
    ([name, value]) => !varied.includes(name) && planned.every(({ plan }) => plan.params[name] === value),
  );
  const heading = [
    `${base.model}: ${formatParams({ ...settingsOf(base), ...(base.variables && Object.fromEntries(computed)) })}`,
    facts.filter(Boolean).join(', '),
  ];
  if (points.length === 0) return heading.join('\n');
  const shown = Math.ceil(ROWS_SHOWN / (base.times?.length ?? 1));
  const { rows, others } = tableOf(base.times ? [...varied, 'time'] : varied, points.slice(0, shown).flatMap(byTime));
  const unseen = [...others, ...(points.length > shown ? [`${points.length - shown} more points`] : [])];
  const methods = new Set(
    points.flatMap(({ theory }) => (theory ? `${theory.method} (${theory.exact ? 'exact' : 'approximate'})` : [])),
  );
  const sharpened = new Set(points.flatMap((point) => point.sharpened ?? []));
  const notes = [
    ...doubtNote(rows),
    ...(declarationOf(base.model).otherVelocity
      ? ['velocities and rates are per raw time; multiply by gamma for lattice time']
      : []),
    ...(sharpened.size > 0 ? [`sharpened: ${[...sharpened].join(', ')}`] : []),
    ...(methods.size > 0 ? [`theory: ${[...methods].join(', ')}`] : []),
    ...(unseen.length > 0 ? [`with --json or --out: ${unseen.join(', ')}`] : []),
  ];
  return [...heading, '', formatColumns(rows), '', ...notes].join('\n').trimEnd();
}
