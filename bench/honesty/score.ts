import { Random } from './random.js';
import type { Family, Observation } from './trial.js';

export const BOUNDS = { covered: 0.9, farOff: 0.01, ampleConverged: 0.97 };

/** An observation, with what is needed to repeat it. */
export interface Case extends Observation {
  family: string;
  trial: number;
  description: string;
}

export interface Score {
  estimates: number;
  converged: number;
  /** Among the converged: those within 2 errors, over 4 errors off, and wrong with an error of 0. */
  covered: number;
  farOff: number;
  falselyExact: number;
  ample: number;
  ampleConverged: number;
}

/** A trial depends on its family's name and its number alone, so any one can be repeated by itself. */
export async function casesOf({ name, draw }: Family, trials: Iterable<number>): Promise<Case[]> {
  const cases: Case[] = [];
  for (const trial of trials) {
    const { description, observe } = draw(new Random(`${name} ${trial}`));
    const observations = await observe().catch((cause) => {
      throw new Error(`${name}:${trial} failed (${description}): ${cause.message}`, { cause });
    });
    cases.push(...observations.map((observation) => ({ ...observation, family: name, trial, description })));
  }
  return cases;
}

/** How many errors an estimate is from the truth, beyond round-off. */
export function deviationOf({ estimate: { value, error }, truth }: Observation): number {
  const excess = Math.abs(value - truth) - (1e-11 + 1e-14 * Math.abs(truth));
  if (excess <= 0) return 0;
  return error && Number.isFinite(excess) ? excess / error : Infinity;
}

export function scoreOf(observations: Observation[]): Score {
  const converged = observations.filter(({ estimate }) => estimate.converged);
  const count = (test: (observation: Observation) => boolean): number => converged.filter(test).length;
  return {
    estimates: observations.length,
    converged: converged.length,
    covered: count((one) => deviationOf(one) <= 2),
    farOff: count((one) => deviationOf(one) > 4),
    falselyExact: count((one) => one.estimate.error === 0 && deviationOf(one) > 0),
    ample: observations.filter(({ ample }) => ample).length,
    ampleConverged: count(({ ample }) => ample),
  };
}

/** The bounds that a score misses. */
export function missesOf({ converged, covered, farOff, falselyExact, ample, ampleConverged }: Score): string[] {
  const held = {
    '±2': covered >= BOUNDS.covered * converged,
    '>4': farOff === 0 || farOff < BOUNDS.farOff * converged,
    'error 0': falselyExact === 0,
    ample: ampleConverged >= BOUNDS.ampleConverged * ample,
    'none converged': converged > 0,
  };
  return Object.entries(held).flatMap(([bound, holds]) => (holds ? [] : [bound]));
}
