import { modelOf } from '../../models/index.js';
import type { ResultDocument } from '../../models/result.js';
import { ringSizeWarnings } from '../../models/times.js';
import { formatNumber } from '../../sinks/format.js';
import { byOrder, isEstimateRows } from '../../statistics/estimate.js';

const REGULAR_START =
  'the disks start from a regular row, and not from equilibrium: for that, give before a time and no drive, as in --before "{time: 100, force: 0}"';

/** A tracer that drifts can meet its own wake long before the bath has diffused round the ring. */
function lapWarnings({ params, measurements, captions = {} }: ResultDocument): string[] {
  const name = Object.keys(measurements).find((name) => (captions[name]?.quantity ?? name) === 'cumulants');
  const means = new Map(byOrder(measurements)).get(`${name}.1`);
  const lap = isEstimateRows(means) && means.find(({ value }) => Math.abs(value) >= Number(params.length));
  return lap
    ? [`by time ${lap.time} the tracer has gone round the ring, and the results are not those of an endless line`]
    : [];
}

/** What is not converged in an ensemble, and whether its times outlast the ring. */
export function ensembleDoubts(result: ResultDocument, times: number[]): string[] {
  const { params, measurements, replicas = 0, interrupted } = result;
  const doubted = byOrder(measurements).flatMap(([name, rows]) => {
    const count = isEstimateRows(rows) ? rows.filter(({ converged }) => !converged).length : 0;
    const all = (rows as unknown[]).length;
    return count === 0 ? [] : count < all ? `${name} (${count} of ${all} rows)` : name;
  });
  const more = interrupted ? 'Let it run on' : `Add more: --replicas ${formatNumber(Math.max(4000, 4 * replicas), 1)}`;
  const ringTime = modelOf(result).ringTime(params);
  const ring = ringSizeWarnings(ringTime, times);
  return [
    ...(doubted.length > 0
      ? [
          `not converged: ${doubted.join(', ')}: too few replicas differ to judge the error. ${more}, unless these values are the same in every replica`,
        ]
      : []),
    ...(ring.length > 0 || ringTime === 0 ? ring : lapWarnings(result)),
    ...(modelOf(result).continuum && !result.before ? [REGULAR_START] : []),
  ];
}
