import { lastValueFrom, map, of, range } from 'rxjs';
import { average } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { expectAgreement, gaussians } from '../helpers.js';

describe('average', () => {
  test('allows for the autocorrelation of its numbers', async () => {
    const normal = gaussians(1);
    let last = 0;
    const next = () => {
      last = 0.9 * last + normal();
      return 3 + last;
    };
    const estimate = await lastValueFrom(range(0, 1e5).pipe(map(next), average()));
    expectAgreement(estimate, 3, { maxError: 0.045 });
    expect(estimate.error).toBeGreaterThan(0.7 * 10 * 1e5 ** -0.5);
  });

  test('has no error bar for a few, and refuses what is not a number', async () => {
    expect(await lastValueFrom(of(1, 2, true).pipe(average()))).toEqual({
      value: 4 / 3,
      error: null,
      converged: false,
      doubt: 'too-short',
    });
    await expect(lastValueFrom(of(1, NaN).pipe(average()))).rejects.toThrow(/finite numbers; got NaN/);
  });
});
