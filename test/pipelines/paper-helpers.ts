import { lastValueFrom } from 'rxjs';
import { expect } from 'vitest';
import { ensemble } from '../../src/index.js';
import { executeRun } from '../../src/runs/execute.js';
import { figureSvg } from '../../src/sinks/report/svg.js';
import { PAPER_FIGURES } from '../../src/studies/figures/load-figures.js';
import { planFigures } from '../../src/studies/figures/plan-figures.js';
import { judge } from '../../src/studies/figures/verdict.js';
import { inRepository } from '../helpers.js';

export const folder = inRepository('pipelines/paper');
export let planned = [];

export async function planPaper() {
  const load = async (name) => {
    const path = `${folder}/${name}.ts`;
    return { name, path, definition: (await import(path)).default };
  };
  planned = await planFigures(await Promise.all(PAPER_FIGURES.map(load)), { seed: 1, full: false });
}

/** Their runs take a second or so even when cut short. */
export const SLOW_FIGURES = [4, 5, 6, 8, 9, 10, 14].map((number) => `figure-${number}`);
export const SHORT = 5e-4;
const results = new Map();

function runShort(plan, share) {
  const { model, params, seed, time, warmUp, times } = plan;
  if (!times) return executeRun({ ...plan, time: time * share, warmUp: warmUp * share }, { running: 'none' });
  const options = { params, seed, measure: plan.measure.names, replicas: 2, workers: 1, onWarning() {} };
  return lastValueFrom(ensemble(model, { ...options, times: [time * share] }));
}

/** A figure from runs cut to a share of their time, or from what `stand` gives in their place. */
export async function show(name, share, stand = (result) => result) {
  const { points, definition } = planned.find((figure) => figure.name === name);
  const run = ({ jobs: [{ key, plan }] }) => {
    if (!results.has(key + share)) results.set(key + share, runShort(plan, share));
    return results.get(key + share).then(stand);
  };
  const named = {};
  for (const [key, point] of Object.entries(points))
    named[key] = await (Array.isArray(point) ? Promise.all(point.map(run)) : run(point));
  const { plot, comparisons = [] } = await definition.show(named, 1);
  return { plot, comparisons: comparisons.map(judge) };
}

export async function expectMadeFromShortRuns(name) {
  const { plot, comparisons } = await show(name, SHORT);
  expect(comparisons.length > 0).toBe(name !== 'figure-13');
  for (const { series } of plot.panels)
    for (const { points } of series) expect(points.some(({ value }) => Number.isFinite(value))).toBe(true);
  expect(await figureSvg({ ...plot, name, title: name })).not.toMatch(/NaN|undefined/);
}
