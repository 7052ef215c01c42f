import * as z from 'zod';
import { parseField, refuse } from '../../models/parameters.js';
import { type Estimate, exactly, isEstimate } from '../../statistics/estimate.js';

const causeField = z
  .enum(['approximation', 'misprint', 'conditions'], 'approximation, misprint or conditions')
  .optional();

/** Our value of a quantity, to be judged against the printed one or, where there is none, against theory. */
export interface Comparison {
  quantity: string;
  /** A plain number is exact. */
  ours: Estimate | number;
  /** Digit for digit, as in `'1.33'` or `'2.590(46)'`, so that its rounding and its error count. */
  printed?: string;
  theory?: Estimate | number;
  /**
   * The kind of difference to expect: the theory is approximate, the print is wrong, or ours was run under other
   * conditions. Without one, a difference is counted as open. It never changes the verdict.
   */
  cause?: z.infer<typeof causeField>;
  /** Why they may differ. */
  note?: string;
}

export interface Printed {
  text: string;
  value: number;
  error: number | null;
  /** Half a unit of the last digit. */
  rounding: number;
}

type Verdict = 'agrees' | 'differs' | 'not resolved';

/** A comparison with its verdict. */
export interface Judgement {
  quantity: string;
  printed: Printed | null;
  ours: Estimate;
  theory: Estimate | null;
  against: 'printed' | 'theory';
  /** Our value less the one that it is judged against. */
  difference: number;
  /** What rounding leaves of the difference, in standard errors of both. Null where there are none. */
  sigmas: number | null;
  verdict: Verdict;
  cause?: Comparison['cause'];
  note?: string;
}

/** By chance alone, one comparison in 370 is further off than this. */
export const SIGMAS_TO_DIFFER = 3;
/** To agree, the error must be within a share of the value, or ours within a multiple of the print's uncertainty. */
export const SHARP = { printed: 0.02, theory: 0.05, multiple: 2 };
export const ROUND_OFF = 1e-12;

export function parsePrinted(text: unknown): Printed {
  const parts = typeof text === 'string' ? /^(-?\d+(?:\.(\d+))?)(?:\((\d+)\))?$/.exec(text) : null;
  if (!parts) return refuse('printed', "text such as '1.33' or '2.590(46)'", text);
  const [whole, value, decimals = '', error] = parts;
  const inLastDigits = (units: string): number => Number(`${units}e-${decimals.length}`);
  return {
    text: whole,
    value: Number(value),
    error: error ? inLastDigits(error) : null,
    rounding: inLastDigits('0.5'),
  };
}

function asEstimate(name: string, given: unknown): Estimate {
  if (typeof given === 'number') return exactly(given);
  if (!isEstimate(given)) return refuse(name, 'a number or an estimate', given);
  const { value, error, converged = true, doubt } = given;
  return { value, error, converged, ...(doubt && { doubt }) };
}

/** An error bar that cannot be trusted decides nothing, and one so wide that anything would fit confirms nothing. */
export function judge(comparison: Comparison): Judgement {
  const { quantity, note } = comparison;
  if (typeof quantity !== 'string') refuse("a comparison's quantity", 'some text', quantity);
  const cause = parseField(`cause, for ${quantity},`, causeField, comparison.cause);
  const ours = asEstimate(`ours, for ${quantity},`, comparison.ours);
  const printed = comparison.printed === undefined ? null : parsePrinted(comparison.printed);
  const theory =
    printed && comparison.theory === undefined ? null : asEstimate(`theory, for ${quantity},`, comparison.theory);
  const other = printed ? { ...exactly(printed.value), error: printed.error ?? 0 } : (theory as Estimate);
  const against = printed ? 'printed' : 'theory';
  const rounding = printed?.rounding ?? 0;
  const [ourError, otherError] = [ours.error ?? NaN, other.error ?? NaN];

  const difference = ours.value - other.value;
  const gap = Math.max(0, Math.abs(difference) - rounding - ROUND_OFF * Math.abs(other.value));
  const error = Math.hypot(ourError, otherError);
  const trusted = ours.converged && other.converged && Number.isFinite(gap + error);
  // Zero has no scale of its own for an error to be small against.
  const sharp =
    other.value === 0 ||
    error <= SHARP[against] * Math.abs(other.value) ||
    (printed !== null && ourError <= SHARP.multiple * Math.max(otherError, rounding));
  const differs = gap > SIGMAS_TO_DIFFER * error;
  return {
    quantity,
    printed,
    ours,
    theory,
    against,
    difference,
    sigmas: error > 0 && Number.isFinite(gap) ? gap / error : null,
    verdict: trusted && differs ? 'differs' : trusted && sharp ? 'agrees' : 'not resolved',
    ...(cause && { cause }),
    ...(note !== undefined && { note: String(note) }),
  };
}
