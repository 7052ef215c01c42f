import { of, tap } from 'rxjs';
import { afterEach, expect, test, vi } from 'vitest';
import { precisionAdvice } from '../../../src/cli/running/precision-advice.js';
import { progressWatchers } from '../../../src/cli/running/progress.js';
import { velocity } from '../../../src/operators/tracer/velocity.js';
import { zeroAdvice } from '../../../src/operators/until-precision.js';
import { planRun } from '../../../src/runs/plan.js';

afterEach(() => vi.restoreAllMocks());

const estimate = (value) => ({ value, error: 0.002, converged: true });
const resultAt = (time, value) => ({ time, warmUp: 0, measurements: { velocity: estimate(value) } });
const ZERO = expect.stringMatching(/^velocity is compatible with 0.*absolute error.*velocity=0.001$/);

test.each([
  ['a percentage of 0', '1%', [1e-3, -2e-3, 1e-3], {}, [ZERO]],
  ['the same, sharpened', '1%', [1e-3, -2e-3, 1e-3], { sharpen: true }, [ZERO]],
  ['a value that strays from 0 by chance', '1%', [1e-3, 7e-3, 1e-3], {}, [ZERO]],
  ['an absolute error', 1e-5, [1e-3, -2e-3, 1e-3], {}, [expect.stringContaining('--sharpen')]],
  ['a percentage of another value', '1%', [0.02, 0.02, 0.02], {}, [expect.stringContaining('--sharpen')]],
])('the hint for %s', (_, target, values, more, expected) => {
  const plan = planRun({ target: 'ssep1d', model: 'ssep1d', precision: { velocity: target }, ...more });
  const said = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  of(...values.map((value, at) => resultAt(1e4 * 2 ** at, value)))
    .pipe(
      tap(({ time }) => clock.mockReturnValue(time / 4)),
      precisionAdvice(plan, { velocity: velocity() }),
    )
    .subscribe();
  expect(said.mock.calls.flat()).toEqual(expected);
});

test('the bar has an end only while the value is clear of 0', () => {
  const shares = [];
  const bar = { update: (share) => shares.push(share), note: () => undefined };
  const { results, packets } = progressWatchers(bar, { from: 0, to: 1e9, precision: { velocity: '1%' } });
  for (const value of [1e-3, 0.1, 1e-3]) {
    of(resultAt(100, value)).pipe(results).subscribe();
    of({ until: 100 }).pipe(packets).subscribe();
  }
  expect(shares).toEqual([0, expect.closeTo(0.25), 0]);
});

test("the advice knows rows and an ensemble's orders, and leaves an exact 0 alone", () => {
  const cumulants = [0, 1].map((value, at) => ({ time: 1, order: at + 1, ...estimate(value) }));
  const result = { measurements: { cumulants, fixed: { value: 0, error: 0, converged: true } } };
  expect(zeroAdvice({ cumulants: '1%' }, result)).toMatch(/^part of cumulants is/);
  expect(zeroAdvice({ 'cumulants.1': '1%' }, result)).toMatch(/cumulants\.1=0\.001/);
  expect(zeroAdvice({ 'cumulants.2': '0.01%', fixed: '1%' }, result)).toBeUndefined();
});
