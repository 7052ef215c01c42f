import type { Result, ResultDocument } from '../../models/result.js';
import { formatEstimate, formatNumber, formatParams } from '../../sinks/format.js';
import { byTime } from '../../sinks/quantities/by-time.js';
import { quantitiesOf } from '../../sinks/quantities/quantities-of.js';
import { isScalar } from '../../sinks/quantities/quantity.js';
import { systemLine } from '../../sinks/shown-settings.js';
import { pointsTable } from '../../sinks/tables/points-table.js';
import { doubtNote, tableText } from '../../sinks/tables/table-text.js';
import { byOrder, isEstimateRows } from '../../statistics/estimate.js';
import { quantityLines } from './quantity-lines.js';
import { theoryLine } from './run-summary.js';

/** For the progress bar: the first estimate at the last time. */
export function latestMean({ measurements, times = [] }: Result): string {
  const [name, rows] = byOrder(measurements).find(([, rows]) => (rows as unknown[]).length === times.length) ?? [];
  return isEstimateRows(rows) ? `; ${name} ${formatEstimate(rows[rows.length - 1])}` : '';
}

/** A row for each time, and then the profiles at the last. */
export function ensembleSummary(document: ResultDocument): string {
  const { seed, time, events, replicas, theory, interrupted } = document;
  const moments = byTime(document);
  const table = pointsTable(moments, ['time'], 'terminal');
  const profiles = quantitiesOf(moments[moments.length - 1]).filter((quantity) => !isScalar(quantity));
  const paragraphs = [
    [
      systemLine(document),
      ...(document.before ? [`before: ${formatParams(document.before)}`] : []),
      `${replicas} replicas${interrupted ? ' (interrupted)' : ''}, seed ${seed}, ${formatNumber(events, 3)} events`,
    ],
    table.columns.length > 1 ? [tableText(table), ...doubtNote(table)] : [],
    profiles.length > 0 ? [`at time ${formatNumber(time)}:`, ...quantityLines(profiles)] : [],
    theory ? [theoryLine(theory)] : [],
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
}
