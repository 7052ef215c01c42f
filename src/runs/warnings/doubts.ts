import { declarationOf, isModelName } from '../../models/index.js';
import type { Result, ResultDocument } from '../../models/result.js';
import { isQuenched } from '../../models/rules/possible.js';
import { relaxationTimeOf } from '../../operators/fold/time-scales.js';
import { formatNumber } from '../../sinks/format.js';
import { RELAXATIONS_FOR_TRUST } from '../../statistics/diagnosis.js';
import { type Doubt, doubtCounts, flatMeasurements, isEstimate, isEstimateRows } from '../../statistics/estimate.js';
import { GROUPS_FOR_STUDENT } from '../../statistics/groups.js';
import { unlikePieces } from './unlike-pieces.js';

type Doubted = Result & Pick<ResultDocument, 'interrupted' | 'replicas' | 'warnings'>;

export const FROZE = 'the run froze: no rule can fire any more, so its averages are of no steady motion';

/** Each window is judged by itself, so a few of many are doubted by chance. */
const CHANCE_SHARE = 0.05;

function roundUp(value: number): string {
  const unit = 10 ** Math.floor(Math.log10(value));
  return formatNumber(Math.ceil(value / unit) * unit);
}

function advice(
  doubt: Doubt,
  { model, params, table, time, warmUp, interrupted, pieces, replicas = 1, warnings }: Doubted,
): string {
  if (warnings?.includes(FROZE))
    return 'a frozen run gains nothing from more time. Use --times to see how it gets there';
  const relaxation = relaxationTimeOf({ model, params, table }, true);
  const longer = (factor: number): string =>
    interrupted
      ? 'Let it run on'
      : table || isModelName(model)
        ? `Run longer: --time ${roundUp(Math.max(factor * time, (RELAXATIONS_FOR_TRUST + 3) * relaxation, 100))}`
        : `A longer ${declarationOf(model).imported ? 'trajectory' : 'run'} is needed`;
  switch (doubt) {
    case 'too-short':
      return `the run is too short${RELAXATIONS_FOR_TRUST * relaxation > time - warmUp ? ` for a system that takes about ${formatNumber(relaxation, 2)} to relax` : ''}. ${longer(2)}`;
    case 'correlated':
      return `the run is too short for its correlation time. ${longer(4)}`;
    case 'drifting':
      if (pieces) return "it changes from piece to piece, or within them. See the report's figures of the pieces";
      return `still drifting. ${longer(4)}, with a longer --warm-up`;
    case 'sparse':
      if (replicas > 1 && replicas < GROUPS_FOR_STUDENT && isQuenched({ table }))
        return 'too few arrangements of the disorder were seen to judge the error. Add more: --replicas 16';
      return `too few changes were seen to judge the error. ${longer(10)}, unless these values cannot change`;
    case 'subdiffusive':
    case 'superdiffusive':
      return `the motion is still ${doubt} at the longest lags that the data resolve, so it shows no diffusion constant yet. ${longer(10)}; msd shows the whole curve`;
    case 'replicas-disagree':
      return `the replicas differ by more than their errors allow. ${longer(4)}, unless each keeps a steady state of its own`;
  }
}

function exponentOf(value: unknown): string {
  return isEstimate(value) && value.exponent !== undefined
    ? ` (the MSD grows with the exponent ${value.exponent})`
    : '';
}

/** What is not converged in a result, why, and what to do about it. */
export function doubtsOf(result: Doubted): string[] {
  const names = new Map<Doubt, string[]>();
  const windows: string[] = [];
  for (const [name, value] of flatMeasurements(result.measurements)) {
    const estimates = isEstimateRows(value) ? value : isEstimate(value) ? [value] : [];
    const [owner] = name.split('.');
    if ((result.captions?.[owner]?.quantity ?? owner) === 'windowed') {
      const doubted = estimates.filter(({ converged }) => !converged).length;
      if (doubted > CHANCE_SHARE * estimates.length)
        windows.push(
          `not converged: ${name} (${doubted} of ${estimates.length} rows): its windows are too short for their error bars to be trusted. Widen the span`,
        );
      continue;
    }
    for (const [doubt, count] of doubtCounts(estimates)) {
      names.set(doubt, [
        ...(names.get(doubt) ?? []),
        count < estimates.length ? `${name} (${count} of ${estimates.length} bins)` : name + exponentOf(value),
      ]);
    }
  }
  return [
    ...[...names].map(([doubt, list]) => `not converged: ${list.join(', ')}: ${advice(doubt, result)}`),
    ...windows,
    ...unlikePieces(result.pieces ?? []),
  ];
}
