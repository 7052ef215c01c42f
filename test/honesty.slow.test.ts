// The quick part of `npm run bench -- honesty`: the first trials of each family, judged together.

import { expect, test } from 'vitest';
import { FAMILIES } from '../bench/honesty/families.js';
import { casesOf, missesOf, scoreOf } from '../bench/honesty/score.js';

test.each([
  ['fixed', 12],
  ['precision', 12],
  ['few', 6],
  ['single', 30],
  ['pooled', 30],
])('converged means right: %s', async (protocol, trials) => {
  const cases = [];
  for (const family of FAMILIES.filter(({ name }) => name.endsWith(`/${protocol}`)))
    cases.push(...(await casesOf(family, Array(trials).keys())));
  const score = scoreOf(cases);
  expect(score.converged).toBeGreaterThan(100);
  expect(score.ample).toBeGreaterThan(20);
  expect(missesOf(score), JSON.stringify(score)).toEqual([]);
});
