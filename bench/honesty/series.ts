// `average` of series whose mean, correlation time and tails are known.

import { lastValueFrom, map, range } from 'rxjs';
import { average, untilPrecision } from 'tracerflow';
import { type Random, rounded } from './random.js';
import { AMPLE, observationsOf, type Trial } from './trial.js';

export interface Series {
  detail: string;
  mean: number;
  /** In samples. */
  relaxationTime: number;
  /** The independent samples that carry the variance, per sample: one over the kurtosis, or less. */
  eventRate: number;
  next(): number;
}

/** A stationary AR(1) process of unit variance. */
export function autoregressive(time: number, random: Random): () => number {
  const memory = Math.exp(-1 / time);
  const noise = Math.sqrt(1 - memory ** 2);
  let value = random.normal();
  return () => {
    value = memory * value + noise * random.normal();
    return value;
  };
}

export function gaussian(random: Random): Series {
  const [time, mean] = [random.logUniform(0.1, 30), random.pick([0, 1, 1e9])];
  const next = autoregressive(time, random);
  const detail = `${mean} + AR(1)`;
  return { detail, mean, relaxationTime: time, eventRate: 1 / 3, next: () => mean + next() };
}

export function logNormal(random: Random): Series {
  const [time, sigma] = [random.logUniform(0.1, 10), random.logUniform(0.4, 2.5)];
  const next = autoregressive(time, random);
  const spread = Math.exp(sigma ** 2);
  const kurtosis = spread ** 4 + 2 * spread ** 3 + 3 * spread ** 2 - 3;
  return {
    ...{ detail: `exp(${sigma} AR(1))`, mean: Math.sqrt(spread), relaxationTime: time },
    eventRate: 1 / kurtosis / Math.max(1, time),
    next: () => Math.exp(sigma * next()),
  };
}

/** 1 for a small share of the time, and otherwise 0. */
export function bursts(random: Random): Series {
  const [time, mean] = [random.logUniform(0.1, 10), random.logUniform(1e-3, 0.3)];
  const renewal = 1 - Math.exp(-1 / time);
  let on = random.chance(mean);
  return {
    ...{ detail: `bursts for ${mean} of the time`, mean, relaxationTime: time },
    eventRate: renewal * mean * (1 - mean),
    next() {
      if (random.chance(renewal)) on = random.chance(mean);
      return Number(on);
    },
  };
}

const MOST_SAMPLES = 5e4;

export function seriesTrial(series: Series, stops: boolean, random: Random): Trial {
  const { detail, mean, relaxationTime, eventRate, next } = series;
  const ample = Math.max(AMPLE.relaxations * relaxationTime, AMPLE.events / eventRate);
  const wanted = stops || random.chance(0.3) ? random.logUniform(ample, 2 * ample) : random.logUniform(8, ample);
  const count = Math.ceil(Math.min(wanted, MOST_SAMPLES));
  const precision = random.logUniform(0.01, 1);
  return {
    description: `${count} samples, τ = ${rounded(relaxationTime)}${stops ? `, until an error of ${precision}` : ''}`,
    async observe() {
      const estimates = range(count).pipe(map(next), average());
      const estimate = await lastValueFrom(stops ? estimates.pipe(untilPrecision(precision)) : estimates);
      const probe = { estimator: 'average', detail, truth: () => ({ value: mean, eventRate }) };
      return observationsOf(probe, estimate, { time: count, pieces: 1, relaxationTime }, random);
    },
  };
}
