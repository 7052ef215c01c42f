// The calibration suite is worth no more than its exact values and its scoring.

import { predict } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { displacementVariance, jointChance, survival } from '../bench/honesty/exact/evolution.js';
import { diffusion, PLAIN } from '../bench/honesty/lattice/built-in.js';
import { exactCumulants } from '../bench/honesty/lattice/ensembles.js';
import { latticeSystem, ORDINARY, RARE } from '../bench/honesty/lattice/systems.js';
import { Random } from '../bench/honesty/random.js';
import { missesOf, scoreOf } from '../bench/honesty/score.js';
import * as small from './operators/small-ring.js';

describe('the exact values', () => {
  test.each(Object.entries({ ...ORDINARY, ...RARE }))('agree with the theory: %s', (kind, draw) => {
    const random = new Random(kind);
    const system = latticeSystem(kind, draw(random));
    const { measurements } = predict(system.model, system.params, { method: 'exact' });
    const probes = [...PLAIN, diffusion(false)].flatMap((quantity) => quantity(system, random, 1) ?? []);
    const shared = probes.filter(({ estimator }) => estimator in measurements);
    expect(shared.length).toBeGreaterThanOrEqual(3);
    for (const { estimator, truth } of shared)
      for (const row of random.sample([measurements[estimator]].flat(), 5))
        expect(truth(row).value, estimator).toBeCloseTo(row.value, 8);
  });

  test('agree at finite times with another master equation, and with the theory', () => {
    const system = latticeSystem('ring', small.ring);
    const { chain } = system;
    const ahead = ({ bath }) => bath.includes(1);
    const connected = jointChance(chain, ahead, 0.7) - chain.mean({ held: ahead }) ** 2;
    expect(connected).toBeCloseTo(small.correlation(small.occupied(1), 0.7), 5);
    expect(displacementVariance(chain, 2)).toBeCloseTo(small.variance(2), 4);
    expect(survival(chain, ({ kind }) => kind === 'swap', 1.5)).toBeCloseTo(small.swapSurvival(1.5), 5);
    const { cumulants } = predict('ssep1d', small.ring, { times: [2], method: 'exact' }).measurements;
    expect(cumulants).toHaveLength(4);
    for (const { order, value } of cumulants) expect(exactCumulants(system, 2)(order).value).toBeCloseTo(value, 7);
  });

  test('give the relaxation time and the rate of events of a walk between two ends', () => {
    const { chain } = latticeSystem('pair', { length: 12, particles: 1, p: 1, q: 1, epsilon: 0 });
    expect(chain.relaxationTime).toBeCloseTo(1 / (4 * (1 - Math.cos(Math.PI / 11))), 6);
    // The pair's centre takes half a step at every move.
    expect(chain.noise({ added: ({ step }) => step }).eventRate).toBeCloseTo(40 / 11, 9);
  });
});

describe('the score', () => {
  const missesWith = (change) => {
    const random = new Random('score');
    const observations = Array.from({ length: 2000 }, (_, at) => {
      const estimate = { value: random.normal(), error: 1, converged: true, ...change(at) };
      return { estimate, truth: 0, ample: true };
    });
    return missesOf(scoreOf(observations));
  };

  test.each([
    ['honest errors', () => ({}), []],
    ['errors that are a quarter too small', () => ({ error: 0.75 }), ['±2']],
    ['a few wild values', (at) => at % 50 === 0 && { value: 9 }, ['>4']],
    ['a wrong value with no error', (at) => at === 0 && { value: 1e-6, error: 0 }, ['error 0']],
    ['false alarms', (at) => ({ converged: at % 20 > 0 }), ['ample']],
    ['doubting everything', () => ({ converged: false }), ['ample', 'none converged']],
  ])('of %s', (_, change, misses) => expect(missesWith(change)).toEqual(misses));
});
