import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filter, lastValueFrom, map, pairwise } from 'rxjs';
import { average, density, derive, diffusion, given, msd, rate, ssep1d, velocity, warmUp } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { cliJson, expectAgreement, finalResult, inRepository, scratchFolder } from '../helpers.js';
import { flux, mean, occupied, ring, variance } from './small-ring.js';

const run = async (source, measurements, warm = 20) => (await finalResult(source, measurements, warm)).measurements;
const blocked = (state) => state.occupied(1);
const isSwap = (event) => event.kind === 'exchange';
const both = (x) => mean((state) => occupied(1)(state) * occupied(x)(state));
const swapGaps = (source) =>
  source.pipe(
    warmUp(20),
    filter(isSwap),
    pairwise(),
    map(([a, b]) => b.time - a.time),
    average(),
  );

const exact = {
  velocity: flux(({ step }) => step),
  swaps: flux(({ swaps }) => swaps === true),
  diffusion: (variance(21) - variance(20)) / 2,
};

describe("against a small ring's master equation", () => {
  test('over 200 seeds, ±2 errors cover the truth 90 to 99% of the time', async () => {
    const truths = {
      ratio: exact.velocity / exact.swaps,
      withDiffusion: exact.velocity / exact.diffusion,
      bin: both(2) / mean(occupied(1)),
      shortLag: variance(4),
      longestLag: variance(20) + 2 * exact.diffusion * (48 - 20),
      average: 1 / exact.swaps,
    };
    const hits = Object.fromEntries(Object.keys(truths).map((name) => [name, 0]));
    for (let seed = 0; seed < 200; seed++) {
      const source = ssep1d(ring, { seed, time: 2000 });
      const { conditional, spread, ratios } = await run(source, {
        ratios: derive({ v: velocity(), swaps: rate(isSwap), d: diffusion() }, ({ v, swaps, d }) => ({
          ratio: v / swaps,
          withDiffusion: v / d,
        })),
        conditional: given(blocked, density()),
        spread: msd(),
      });
      const found = {
        ...ratios,
        bin: conditional.find(({ x }) => x === 2),
        shortLag: spread.find(({ lag }) => lag === 4),
        longestLag: spread.at(-1),
        average: await lastValueFrom(swapGaps(source)),
      };
      for (const [name, { value, error }] of Object.entries(found))
        hits[name] += Math.abs(value - truths[name]) < 2 * error;
    }
    expect(Object.entries(hits).filter(([, count]) => count < 180 || count > 198)).toEqual([]);
  });
});

test("the cookbook's pair correlation at epsilon 1 is the paper's", () => {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, 'pairs.ts'),
    /^\/\/ pairs\.ts\n.*?(?=^```)/ms.exec(readFileSync(inRepository('docs/cookbook.md'), 'utf8'))[0],
  );
  const { connected } = cliJson('run pairs.ts --time 1e5 --seed 1', { cwd }).measurements;
  expect(connected).toHaveLength(19);
  for (const row of connected) expectAgreement(row, (10 * 9) / (20 * 19) - 0.25, { maxError: 0.0012 });
});
