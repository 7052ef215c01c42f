import { declarationOf } from '../../models/index.js';
import { formatMethod, formatNumber, formatParams, joinParts } from '../../sinks/format.js';
import { byTime } from '../../sinks/quantities/by-time.js';
import { sharedEntries, shownSettings } from '../../sinks/shown-settings.js';
import { pointsTable } from '../../sinks/tables/points-table.js';
import { doubtNote, tableText } from '../../sinks/tables/table-text.js';
import type { SweepPlan } from '../../studies/sweep-plan.js';
import type { SweepResult } from '../../studies/sweep-results.js';

const ROWS_SHOWN = 200;

export function sweepSummary({ base, replicas, points: planned }: SweepPlan, { varied, points }: SweepResult): string {
  const events = points.reduce((sum, point) => sum + point.events, 0);
  const facts = [
    `${points.length < planned.length ? `${points.length} of ` : ''}${planned.length} point${planned.length > 1 ? 's' : ''}`,
    replicas > 1 && `${base.times && base.precision ? 'up to ' : ''}${replicas} replicas each`,
    !base.times && `time ${base.precision ? 'up to ' : ''}${formatNumber(base.time)}`,
    !base.times && `warm-up ${formatNumber(base.warmUp)}`,
    base.before && `after (${formatParams(base.before.given)})`,
    `seed ${base.seed}`,
    `${formatNumber(events, 3)} events`,
  ];
  const shared = Object.entries(sharedEntries(planned.map(({ plan }) => shownSettings(plan))));
  const fixed = Object.fromEntries(shared.filter(([name]) => !varied.includes(name)));
  const heading = [`${base.model}: ${formatParams(fixed)}`, joinParts(facts, ', ')];
  if (points.length === 0) return heading.join('\n');
  const shown = Math.ceil(ROWS_SHOWN / (base.times?.length ?? 1));
  const moments = points.slice(0, shown).flatMap(byTime);
  const table = pointsTable(moments, base.times ? [...varied, 'time'] : varied, 'terminal');
  const unseen = [...table.omitted, ...(points.length > shown ? [`${points.length - shown} more points`] : [])];
  const methods = new Set(points.flatMap(({ theory }) => (theory ? formatMethod(theory) : [])));
  const sharpened = new Set(points.flatMap((point) => point.sharpened ?? []));
  const notes = [
    ...doubtNote(table),
    ...(declarationOf(base.model).otherVelocity
      ? ['velocities and rates are per raw time; multiply by gamma for lattice time']
      : []),
    ...(sharpened.size > 0 ? [`sharpened: ${[...sharpened].join(', ')}`] : []),
    ...(methods.size > 0 ? [`theory: ${[...methods].join(', ')}`] : []),
    ...(unseen.length > 0 ? [`with --json or --out: ${unseen.join(', ')}`] : []),
  ];
  return [...heading, '', tableText(table), '', ...notes].join('\n').trimEnd();
}
