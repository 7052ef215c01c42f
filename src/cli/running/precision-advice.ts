import { identity, type MonoTypeOperatorFunction, pipe, tap } from 'rxjs';
import type { Result } from '../../models/result.js';
import { foldsOf } from '../../operators/measure.js';
import { promisesGain } from '../../operators/sharpen/sharpen.js';
import { canForecast, precisionShortfall, zeroAdviser } from '../../operators/until-precision.js';
import type { RunPlan } from '../../runs/plan.js';
import { formatDuration } from '../../sinks/format.js';
import { notice } from './notice.js';

const LONG_SECONDS = 180;

/** Says once, while a plain run is on its way to a precision, that `--sharpen` would save minutes. */
function sharpenAdvice(plan: RunPlan, measurements: unknown): MonoTypeOperatorFunction<Result> {
  const { precision } = plan;
  if (!precision || plan.sharpen || !promisesGain(plan)) return identity;
  const folds = foldsOf(measurements);
  let first: { time: number; at: number } | undefined;
  let said = false;
  return tap((result) => {
    const { time, warmUp, sharpened = [] } = result;
    first ??= { time, at: performance.now() };
    const seconds = (performance.now() - first.at) / 1000;
    const plain = Object.entries(precision).filter(([name]) => !sharpened.includes(name) && folds[name]?.sharpenable);
    if (said || seconds < 1 || plain.length === 0 || !canForecast(precision, result)) return;
    const needed = warmUp + (time - warmUp) * precisionShortfall(Object.fromEntries(plain))(result) ** 2;
    const left = ((Math.min(needed, plan.time) - time) * seconds) / (time - first.time);
    if (needed === Infinity || !(left > LONG_SECONDS)) return;
    said = true;
    notice(`This precision is about ${formatDuration(left)} away. A run with --sharpen would save most of that.`);
  });
}

/** Tells a run that is on its way to a precision if that may never be reached, or would be far sooner with `--sharpen`. */
export function precisionAdvice(plan: RunPlan, measurements: unknown): MonoTypeOperatorFunction<Result> {
  if (!plan.precision) return identity;
  return pipe(tap<Result>(zeroAdviser(plan.precision, notice)), sharpenAdvice(plan, measurements));
}
