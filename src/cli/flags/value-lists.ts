import { InputError } from '../../errors.js';
import { MAX_JOBS } from '../../jobs/fields.js';
import type { Axis } from '../../studies/sweep-plan.js';
import { commaList, jsonOrText, numberOrText } from '../flags.js';

/** FROM:TO:xFACTOR, as far as it stays within TO. */
function geometricRange(text: string): number[] {
  const parts = text.replace(':x', ':').split(':').map(numberOrText);
  const [from, to, factor] = parts as number[];
  if (!parts.every(Number.isFinite) || !(from > 0 && to >= from && factor > 1))
    throw new InputError(`a geometric range rises from above 0 by a factor above 1, as in 1:1e4:x2; got "${text}"`);
  const steps = Math.floor(Math.log(to / from) / Math.log(factor) + 1e-9);
  if (steps >= MAX_JOBS)
    throw new InputError(`the range ${text} has ${steps + 1} values, and the limit is ${MAX_JOBS}`);
  return Array.from({ length: steps + 1 }, (_, index) => Number((from * factor ** index).toPrecision(12)));
}

/** FROM:TO or FROM:TO:STEP, with both ends. */
function range(text: string): number[] {
  if (/^[^:]*:[^:]*:x[^:]*$/.test(text)) return geometricRange(text);
  const parts = text.split(':').map(numberOrText);
  if (parts.length > 3 || !parts.every(Number.isFinite))
    throw new InputError(`a range is FROM:TO:STEP, as in 100:500:100; got "${text}"`);
  const [from, to, step = 1] = parts as number[];
  const steps = Math.floor((to - from) / step + 1e-9);
  if (step === 0 || steps < 0)
    throw new InputError(`the range ${text} never gets from ${from} to ${to} in steps of ${step}`);
  if (steps >= MAX_JOBS)
    throw new InputError(`the range ${text} has ${steps + 1} values, and the limit is ${MAX_JOBS} jobs`);
  // Rounding makes 0:1:0.1 give the 0.3 that a user would type, and so the same seed.
  const decimals = Math.max(decimalsOf(from), decimalsOf(step));
  return Array.from({ length: steps + 1 }, (_, index) => Number((from + index * step).toFixed(decimals)) + 0);
}

function decimalsOf(value: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Math.min(100, Math.max(0, (digits.split('.')[1]?.length ?? 0) - Number(exponent)));
}

/** Parses values and ranges, as in `-5,1:3`. What is not a number stays text, for validation to judge. */
export function valueList(text: string, earlier: unknown[] = []): unknown[] {
  return [
    ...earlier,
    ...commaList(text).flatMap((item): unknown[] => (item.includes(':') ? range(item) : [numberOrText(item)])),
  ];
}

/** Parses `epsilon=0,0.1`, `length=100:500:100`, `length/particles=50/9,100/19` or JSON values. Each adds an axis. */
export function axisList(text: string, earlier: Axis[] = []): Axis[] {
  const [, left, right] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!left) throw new InputError(`--vary takes NAME=VALUES, as in epsilon=0,0.1 or length=100:500:100; got "${text}"`);
  const names = left.split('/').map((name) => name.trim().replace(/-([a-z])/g, (_, letter) => letter.toUpperCase()));
  if (names.length === 1) {
    const values = /^\s*[[{]/.test(right)
      ? (jsonOrText(`--vary ${left}`, `[${right}]`) as unknown[])
      : valueList(right);
    return [...earlier, values.map((value) => ({ [names[0]]: value }))];
  }
  const steps = commaList(right).map((item) => {
    const values = item.split('/').map(numberOrText);
    if (values.length !== names.length)
      throw new InputError(`${left} takes ${names.length} values at a time; got "${item}"`);
    return Object.fromEntries(names.map((name, index) => [name, values[index]]));
  });
  return [...earlier, steps];
}
