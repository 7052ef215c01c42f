// From the residuals of a quantity's blocks to its error bar, and to the evidence against trusting that.

import { type Doubt, type Estimate, withDoubt } from './estimate.js';
import { analyseReplicas, GROUPS_FOR_STUDENT, scatterOfGroups } from './groups.js';
import { analyse } from './spectrum.js';

export const BLOCKS_FOR_AN_ERROR = 8;
const BLOCKS_FOR_TRUST = 16;
/** Where no relaxation time is known, fewer samples than this cannot show that they are uncorrelated. */
const SAMPLES_FOR_TRUST = 32;
/** A run shorter than this many of its model's relaxation times is never converged. */
export const RELAXATIONS_FOR_TRUST = 20;
/** This many blocks must see a change, and this many must share the variance. */
const VARYING_BLOCKS_FOR_TRUST = 10;
/** With this many independent groups, their scatter allows for any correlation within each. */
export const GROUPS_FOR_TRUST = 8;
/** Evidence against convergence counts from here: about three false alarms in a thousand. */
export const ALARM_DEVIATE = 3.2;
/** Normal blocks pass this kurtosis less than once in a thousand times. It is raised with the logarithm of the bins. */
const ALARM_KURTOSIS = { alone: 7, perLogBins: 0.7 };
/** A profile is doubted as a whole when this share of its bins gives this much evidence. */
const SHARED_ALARM = { share: 0.4, deviate: 2.5 };
/** Variations below this share of a block's sum may be the round-off of its many terms. */
const ROUND_OFF = 1e-9;

/** Where the blocks come from. */
export interface Sampling {
  /** The time that each run has lasted, which is more than the blocks' own if their clock runs only part of the time. */
  span: number;
  /** From the model's formula; 0 where none is known. */
  relaxationTime: number;
  /** How many samples the blocks hold in all, if more than one each. */
  samples?: number;
  /** Where runs or recordings are pooled, which of the independent groups each block is from. */
  groups?: number[];
  /** Where those groups are replicas of one steady state: how many successive blocks each has. */
  blocksPerReplica?: number;
  /** Each of those replicas has disorder of its own, and so its own mean. Their spread is then the error, and no fault. */
  quenched?: boolean;
}

/** Each block's deviation from the value, and its share of the time or of the denominator. */
export interface Residuals {
  series: Float64Array;
  weights: Float64Array;
}

/** An estimate with the evidence against it, in normal deviates. Its threshold depends on how many are judged together. */
export interface Diagnosis extends Estimate {
  correlation: number;
  drift: number;
  disagreement: number;
  /** Of the residuals, where a few blocks carry nearly all the variance; otherwise 0. */
  kurtosis: number;
}

/** The blocks left once those that share the lowest or the highest value are set aside: rare events leave few. */
function varyingBlocks({ series, weights }: Residuals, roundOff: number): number {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let block = 0; block < series.length; block++) {
    if (weights[block] === 0) continue;
    lowest = Math.min(lowest, series[block] / weights[block]);
    highest = Math.max(highest, series[block] / weights[block]);
  }
  let aboveLowest = 0;
  let belowHighest = 0;
  for (let block = 0; block < series.length; block++) {
    if (weights[block] === 0) continue;
    if (series[block] / weights[block] > lowest + roundOff) aboveLowest++;
    if (series[block] / weights[block] < highest - roundOff) belowHighest++;
  }
  return Number.isNaN(lowest) ? series.length : Math.min(aboveLowest, belowHighest);
}

/** The effective number of blocks that carry the variance, (Σr²)²/Σr⁴. For normal residuals it is a third of them. */
function carryingBlocks(series: Float64Array): number {
  let squares = 0;
  let fourths = 0;
  for (let block = 0; block < series.length; block++) {
    const square = series[block] ** 2;
    squares += square;
    fourths += square * square;
  }
  return (squares * squares) / fourths;
}

/** The variance of the residuals' sum, and the evidence of correlation, drift and disagreement. */
function analyseBlocks(
  { series, weights }: Residuals,
  { span, relaxationTime, groups, blocksPerReplica, quenched }: Sampling,
): Pick<Diagnosis, 'correlation' | 'drift' | 'disagreement'> & { variance: number } {
  const spectrum = analyse(series, span / (4 * relaxationTime));
  const between = scatterOfGroups(series, weights, groups);
  const correlation = between.count < GROUPS_FOR_TRUST ? spectrum.correlation : 0;
  if (blocksPerReplica && quenched)
    return { ...analyseReplicas(series, blocksPerReplica, between, -Infinity), correlation: 0, disagreement: 0 };
  if (blocksPerReplica) return { ...analyseReplicas(series, blocksPerReplica, between, ALARM_DEVIATE), correlation };
  const variance = Math.max(spectrum.variance, between.variance * between.student);
  return { variance, correlation, drift: spectrum.drift, disagreement: 0 };
}

/** The error is `scale` times that of the residuals' sum. `size` is a block's sum per unit weight, which sets the round-off. */
export function diagnose(
  residuals: Residuals,
  sampling: Sampling,
  value: number,
  scale: number,
  size: number,
): Diagnosis {
  const blocks = residuals.series.length;
  const { span, relaxationTime, samples = blocks } = sampling;
  const doubted = (doubt: Doubt, error: number | null): Diagnosis => ({
    value,
    error,
    converged: false,
    doubt,
    correlation: 0,
    drift: 0,
    disagreement: 0,
    kurtosis: 0,
  });
  if (blocks < BLOCKS_FOR_AN_ERROR) return doubted('too-short', null);
  if (!Number.isFinite(value)) return doubted('sparse', null);
  const short =
    blocks < BLOCKS_FOR_TRUST ||
    (relaxationTime > 0 ? span < RELAXATIONS_FOR_TRUST * relaxationTime : samples < SAMPLES_FOR_TRUST);
  const varying = varyingBlocks(residuals, ROUND_OFF * size);
  if (varying === 0) {
    const steady = value !== 0 && residuals.weights.filter((weight) => weight !== 0).length >= BLOCKS_FOR_AN_ERROR;
    return doubted(short ? 'too-short' : 'sparse', steady ? 0 : null);
  }
  const { variance, correlation, drift, disagreement } = analyseBlocks(residuals, sampling);
  const error = scale * Math.sqrt(variance);
  if (!Number.isFinite(error)) return doubted('sparse', null);
  if (short) return doubted('too-short', error);
  const fewSamples = sampling.quenched && new Set(sampling.groups).size < GROUPS_FOR_STUDENT;
  if (fewSamples || varying < VARYING_BLOCKS_FOR_TRUST) return doubted('sparse', error);
  const carrying = carryingBlocks(residuals.series);
  const kurtosis = carrying < VARYING_BLOCKS_FOR_TRUST ? blocks / carrying : 0;
  return { value, error, converged: true, correlation, drift, disagreement, kurtosis };
}

/** Turns evidence into a doubt. Among many `bins` some look odd by chance, so each needs stronger evidence. */
export function verdict(diagnosis: Diagnosis, bins = 1): Estimate {
  const { value, error, doubt, correlation, drift, disagreement, kurtosis } = diagnosis;
  if (doubt) return withDoubt(value, error, doubt);
  const logBins = Math.log(bins);
  const threshold = bins > 1 ? Math.sqrt(ALARM_DEVIATE ** 2 + 2 * logBins + 2) : ALARM_DEVIATE;
  if (disagreement > threshold) return withDoubt(value, error, 'replicas-disagree');
  if (drift > threshold) return withDoubt(value, error, 'drifting');
  if (correlation > threshold) return withDoubt(value, error, 'correlated');
  const heavyTailed = kurtosis > ALARM_KURTOSIS.alone + ALARM_KURTOSIS.perLogBins * logBins;
  return withDoubt(value, error, heavyTailed ? 'sparse' : undefined);
}

/** The verdict on each bin of a profile. Weak evidence in many bins doubts them all. */
export function judgeTogether(
  bins: number,
  diagnoseBin: (bin: number) => Diagnosis,
  row = (estimate: Estimate, _bin: number): Estimate => estimate,
): Estimate[] {
  const suspects = { correlation: 0, drift: 0 };
  const estimates = new Array<Estimate>(bins);
  for (let bin = 0; bin < bins; bin++) {
    const diagnosis = diagnoseBin(bin);
    if (diagnosis.correlation > SHARED_ALARM.deviate) suspects.correlation++;
    if (diagnosis.drift > SHARED_ALARM.deviate) suspects.drift++;
    estimates[bin] = row(verdict(diagnosis, bins), bin);
  }
  if (Math.max(suspects.correlation, suspects.drift) < Math.max(8, SHARED_ALARM.share * bins)) return estimates;
  const doubt = suspects.drift > suspects.correlation ? 'drifting' : 'correlated';
  for (const estimate of estimates) if (estimate.converged) Object.assign(estimate, { converged: false, doubt });
  return estimates;
}
