import { formatEstimate, formatNumber } from '../../sinks/format.js';
import type { Estimate } from '../../statistics/estimate.js';
import type { FigureOutcome } from './run-figures.js';
import { type Judgement, ROUND_OFF, SHARP, SIGMAS_TO_DIFFER } from './verdict.js';

/** Rows of text under their heads. */
export interface TextTable {
  columns: string[];
  rows: string[][];
}

export const VERDICT_RULE =
  '± and (…) are one standard error. Our value is judged against the printed one or, where there is none, against ' +
  `theory. It differs if the gap, less the printed rounding, is over ${SIGMAS_TO_DIFFER} standard errors of the two ` +
  `together. Otherwise it agrees, provided that this error is within ${100 * SHARP.theory}% of the theory or ` +
  `${100 * SHARP.printed}% of the print, or ours within ${SHARP.multiple} times the printed error or rounding. A wider ` +
  'error, or a run that has not converged, leaves it not resolved at this run length. A difference is open unless ' +
  'its figure names a cause, and no cause changes a verdict.';

const SMALL_GAP = 0.02;
const AGAINST = { printed: 'against the print', theory: 'against theory' };
const KINDS = {
  agrees: 'agrees',
  small: `differs from an approximate theory, by up to ${100 * SMALL_GAP}%`,
  large: 'differs from an approximate theory, by more',
  misprint: 'differs from a misprint',
  conditions: 'differs, but was run under other conditions',
  open: 'differs, and the cause is open',
  'not resolved': 'not resolved',
};

/** The difference as a share of what ours is judged against. It is not finite where that is zero. */
function relativeGap({ ours, difference }: Judgement): number {
  const share = difference / Math.abs(ours.value - difference);
  return Math.abs(share) <= ROUND_OFF ? 0 : share;
}

const percent = (share: number): string => `${formatNumber(100 * share, 2)}%`;

function valueText(estimate: Estimate | null): string {
  if (!estimate) return '';
  return estimate.error === 0 ? formatNumber(estimate.value, 5) : formatEstimate(estimate);
}

function verdictText(comparison: Judgement): string {
  const { verdict, against, ours, theory, difference, sigmas, cause } = comparison;
  const share = relativeGap(comparison);
  const size = Number.isFinite(share) ? percent(share) : formatNumber(difference, 2);
  const gap = difference > 0 && share !== 0 ? `+${size}` : size;
  if (verdict === 'agrees') return `${gap}: agrees`;
  const converged = ours.converged && (against === 'printed' || theory?.converged);
  if (verdict === 'not resolved') return `${gap}: not resolved (${converged ? 'error too wide' : 'not converged'})`;
  const significance = sigmas === null ? '' : `, ${formatNumber(sigmas, 2)}σ`;
  return `${gap}${significance}: differs (${cause ?? 'open'})`;
}

function withoutEmptyColumns({ columns, rows }: TextTable): TextTable {
  const isUsed = (_: string, column: number): boolean => rows.some((row) => row[column] !== '');
  return { columns: columns.filter(isUsed), rows: rows.map((row) => row.filter(isUsed)) };
}

/** A figure's comparisons, and a numbered footnote for each reason why some differ. */
export function comparisonTable({ comparisons }: FigureOutcome): TextTable & { footnotes: string[] } {
  const reasonOf = ({ verdict, note }: Judgement): string | undefined => (verdict === 'differs' ? note : undefined);
  const reasons = [...new Set(comparisons.flatMap((comparison) => reasonOf(comparison) ?? []))];
  const rows = comparisons.map((comparison) => {
    const { quantity, printed, ours, theory } = comparison;
    const reason = reasonOf(comparison);
    const mark = reason === undefined ? '' : ` [${reasons.indexOf(reason) + 1}]`;
    return [quantity, printed?.text ?? '', valueText(ours), valueText(theory), verdictText(comparison) + mark];
  });
  const [against, ...others] = new Set(comparisons.map(({ against }) => against));
  const columns = ['quantity', 'printed', 'ours', 'theory', others.length > 0 ? 'verdict' : AGAINST[against]];
  const footnotes = reasons.map((reason, index) => `[${index + 1}] ${reason}`);
  return { ...withoutEmptyColumns({ columns, rows }), footnotes };
}

function kindOf(comparison: Judgement): keyof typeof KINDS {
  const { verdict, cause = 'open' } = comparison;
  if (verdict !== 'differs') return verdict;
  if (cause !== 'approximation') return cause;
  return Math.abs(relativeGap(comparison)) <= SMALL_GAP ? 'small' : 'large';
}

/** How many they are and, if they differ, by how much. */
function countText(comparisons: Judgement[]): string {
  if (comparisons.length === 0) return '';
  const gaps = comparisons.map((comparison) => Math.abs(relativeGap(comparison)));
  if (comparisons[0].verdict !== 'differs' || !gaps.every(Number.isFinite)) return String(comparisons.length);
  const range = new Set([Math.min(...gaps), Math.max(...gaps)].map(percent));
  return `${comparisons.length} (${[...range].join(' to ')})`;
}

/** The verdicts counted, with each kind of difference apart. */
export function verdictCounts(figures: FigureOutcome[]): TextTable {
  const all = figures.flatMap(({ comparisons }) => comparisons);
  const rows = Object.entries(KINDS).flatMap(([kind, words]) => {
    const ofKind = all.filter((comparison) => kindOf(comparison) === kind);
    const counts = Object.keys(AGAINST).map((other) => countText(ofKind.filter(({ against }) => against === other)));
    return ofKind.length > 0 ? [[words, ...counts]] : [];
  });
  return withoutEmptyColumns({ columns: ['our value', ...Object.values(AGAINST)], rows });
}
