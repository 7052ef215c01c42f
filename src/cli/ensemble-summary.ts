import { type Result, type ResultDocument, settingsOf } from '../models/result.js';
import { byTime } from '../sinks/by-time.js';
import { formatColumns, formatEstimate, formatExactness, formatNumber, formatParams } from '../sinks/format.js';
import { byOrder, isEstimate, isEstimateRows } from '../statistics/estimate.js';
import { densityPicture, measurementLines } from './summary.js';
import { doubtNote, tableOf } from './sweep-summary.js';

/** For the progress bar: the first estimate at the last time. */
export function latestMean({ measurements, times = [] }: Result): string {
  const [name, rows] = byOrder(measurements).find(([, rows]) => (rows as unknown[]).length === times.length) ?? [];
  return isEstimateRows(rows) ? `; ${name} ${formatEstimate(rows[rows.length - 1])}` : '';
}

/** A row for each time, and then the profiles at the last. */
export function ensembleSummary(document: ResultDocument): string {
  const { model, seed, time, events, replicas, theory, interrupted } = document;
  const moments = byTime(document);
  const { rows } = tableOf(['time'], moments);
  const profiles = Object.entries(moments[moments.length - 1].measurements).filter(([, value]) => !isEstimate(value));
  const last = { ...moments[moments.length - 1], measurements: Object.fromEntries(profiles) };
  const paragraphs = [
    [
      `${model}: ${formatParams(settingsOf(document))}`,
      `${replicas} replicas${interrupted ? ' (interrupted)' : ''}, seed ${seed}, ${formatNumber(events, 3)} events`,
    ],
    rows[0].length > 1 ? [formatColumns(rows), ...doubtNote(rows)] : [],
    profiles.length > 0 ? [`at time ${formatNumber(time)}:`, measurementLines(last), ...densityPicture(last)] : [],
    theory ? [`theory: ${theory.method} (${formatExactness(theory, Object.keys(theory.measurements))})`] : [],
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
}
