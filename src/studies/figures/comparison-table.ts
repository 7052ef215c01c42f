import { formatEstimate, formatNumber } from '../../sinks/format.js';
import type { Estimate } from '../../statistics/estimate.js';
import type { FigureOutcome } from './run-figures.js';
import { type Judgement, SHARP, SIGMAS_TO_DIFFER, type Verdict } from './verdict.js';

export const COLUMNS = ['quantity', 'printed', 'ours', 'theory', 'verdict'];

export const VERDICT_RULE =
  '± and (…) are one standard error. Our value is judged against the printed one or, where there is none, against ' +
  `theory. It differs if the gap, less the printed rounding, is over ${SIGMAS_TO_DIFFER} standard errors of the two ` +
  `together. Otherwise it agrees, provided that this error is within ${100 * SHARP.theory}% of the theory or ` +
  `${100 * SHARP.printed}% of the print, or ours within ${SHARP.multiple} times the printed error or rounding. A wider ` +
  'error, or a run that has not converged, leaves it not resolved at this run length.';

function valueText(estimate: Estimate | null): string {
  if (!estimate) return '';
  return estimate.error === 0 ? formatNumber(estimate.value, 5) : formatEstimate(estimate);
}

function verdictText({ verdict, against, ours, theory, difference, sigmas }: Judgement): string {
  const other = against === 'printed' ? 'the print' : 'theory';
  if (verdict === 'agrees') return `agrees with ${other}`;
  const converged = ours.converged && (against === 'printed' || theory?.converged);
  if (verdict === 'not resolved') return `not resolved: ${converged ? 'error too wide' : 'not converged'}`;
  const share = difference / Math.abs(ours.value - difference);
  const size = Number.isFinite(share) ? `${formatNumber(100 * share, 2)}%` : formatNumber(difference, 2);
  const significance = sigmas === null ? '' : `, ${formatNumber(sigmas, 2)}σ`;
  return `differs from ${other}: ${difference > 0 ? '+' : ''}${size}${significance}`;
}

/** A figure's comparisons as rows of text, and a numbered footnote for each reason why some differ. */
export function comparisonTable({ comparisons }: FigureOutcome): { rows: string[][]; footnotes: string[] } {
  const reasonOf = ({ verdict, note }: Judgement): string | undefined => (verdict === 'differs' ? note : undefined);
  const reasons = [...new Set(comparisons.flatMap((comparison) => reasonOf(comparison) ?? []))];
  const rows = comparisons.map((comparison) => {
    const { quantity, printed, ours, theory } = comparison;
    const reason = reasonOf(comparison);
    const mark = reason === undefined ? '' : ` [${reasons.indexOf(reason) + 1}]`;
    return [quantity, printed?.text ?? 'none', valueText(ours), valueText(theory), verdictText(comparison) + mark];
  });
  return { rows, footnotes: reasons.map((reason, index) => `[${index + 1}] ${reason}`) };
}

/** The verdicts counted, as one line for those against the print and one for those against theory. */
export function verdictCounts(figures: FigureOutcome[]): string[] {
  const all = figures.flatMap(({ comparisons }) => comparisons);
  return (['printed', 'theory'] as const).flatMap((against) => {
    const judged = all.filter((comparison) => comparison.against === against);
    const count = (wanted: Verdict): number => judged.filter(({ verdict }) => verdict === wanted).length;
    const counts = `agrees ${count('agrees')}, differs ${count('differs')}, not resolved ${count('not resolved')}`;
    return judged.length === 0 ? [] : [`Against ${against === 'printed' ? 'printed values' : 'theory'}: ${counts}.`];
  });
}
