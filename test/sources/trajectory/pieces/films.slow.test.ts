import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom, tap } from 'rxjs';
import { expect, test } from 'vitest';
import { density, disks, measure, trajectory, velocity, warmUp } from '../../../../src/index.js';
import { expectAgreement, scratchFolder } from '../../../helpers.js';
import { randomFrom, range, table, wrap } from '../helpers.js';

/** Returns what analyses one content after another, through the same file. */
const analyser = () => {
  const path = join(scratchFolder(), 'film');
  return async (content, options, measurements) => {
    const warnings = [];
    writeFileSync(path, content);
    const source = trajectory(path, { ...options, onWarning: (text) => warnings.push(text) });
    return { ...(await lastValueFrom(source.pipe(measure(measurements)))), warnings };
  };
};

/** Lost spots, and steps that are long for the channel, are facts of the file. */
const isFact = /tracer is missing|too far apart to unwrap|over half of the channel|cut short/;

const [LENGTH, VIEW, ANGLE, PIXELS, PASSES] = [20, 14, 17, 8, 12];

/** A run of disks, with its own numbers, and the frames of each pass of its tracer through a fixed view. */
async function simulation(time) {
  const passes = [];
  const keep = ({ kind, x, y }) => {
    if (kind !== 'frame') return;
    // A pass begins on first reaching the view and ends on first leaving it, so that it is chosen by its past alone.
    const lap = Math.floor(x[0] / LENGTH);
    passes[lap] ??= { frames: [], over: false };
    if (!passes[lap].over && lap === passes.length - 1) passes[lap].frames.push({ x, y });
    if (wrap(x[0], LENGTH) > VIEW) passes[lap].over = true;
  };
  const run = disks({ length: LENGTH, width: 2.6, particles: 5, force: 2, frameInterval: 1 }, { seed: 1, time });
  const live = await lastValueFrom(
    run.pipe(warmUp(200), tap(keep), measure({ v: velocity(), density: density({ bins: 10 }) })),
  );
  return {
    live: live.measurements,
    passes: passes
      .filter(Boolean)
      .slice(1, -1)
      .map(({ frames }) => frames),
  };
}

/** What a tilted camera and a tracker make of some passes: pixels, new ids in each pass, and one spot in 20 lost. */
function filmOf(passes, random) {
  const [cos, sin] = [Math.cos, Math.sin].map((part) => PIXELS * part((ANGLE * Math.PI) / 180));
  let frame = 0;
  const rows = passes.flatMap((frames, pass) => {
    frame += 25;
    const origin = LENGTH * Math.floor(frames[0].x[0] / LENGTH);
    return frames.flatMap(({ x, y }) => {
      frame++;
      return [...x].flatMap((place, id) => {
        const along = id === 0 ? place - origin : wrap(place, LENGTH);
        const lap = id && 1 + wrap(Math.floor(place / LENGTH), 9);
        const isSeen = (id === 0 || along <= VIEW) && random() > 0.05;
        const pixels = [along * cos - y[id] * sin, along * sin + y[id] * cos].map((part) => part.toFixed(2));
        return isSeen ? `${frame},${100 * pass + 10 * lap + id},${pixels}` : [];
      });
    });
  });
  const options = {
    tracer: passes.map((_, pass) => 100 * pass),
    angle: ANGLE,
    scale: 1 / PIXELS,
    length: LENGTH,
    window: [0, VIEW],
  };
  return [table(rows, 'frame,particle,x,y'), options];
}

test('films of a dozen passes give the velocity and density of the disks, with honest errors', async () => {
  const { live, passes } = await simulation(95_000);
  const [analysed, random] = [analyser(), randomFrom(1)];
  expect(passes.length).toBeGreaterThanOrEqual(200 * PASSES);
  const films = [];
  for (const film of range(200)) {
    const some = passes.slice(film * PASSES, (film + 1) * PASSES);
    films.push(await analysed(...filmOf(some, random), { v: velocity(), density: density({ bins: 10 }) }));
  }
  const covered = (estimateOf, truth) =>
    films
      .map(({ measurements }) => estimateOf(measurements))
      .filter(({ value, error }) => Math.abs(value - truth) <= 2 * error).length / 200;
  expect(covered(({ v }) => v, live.v.value)).toBeGreaterThanOrEqual(0.9);
  expect(covered(({ v }) => v, live.v.value)).toBeLessThanOrEqual(0.99);
  expect(films.flatMap(({ warnings }) => warnings.filter((text) => !isFact.test(text)))).toEqual([]);

  // A bias would show in the films together.
  const weights = films.map(({ pieces }) => pieces.reduce((sum, { duration }) => sum + duration, 0));
  const sumOf = (term) => films.reduce((sum, { measurements }, film) => sum + term(measurements, weights[film]), 0);
  const together = (estimateOf) => ({
    value: sumOf((all, weight) => weight * estimateOf(all).value) / sumOf((_, weight) => weight),
    error: Math.sqrt(sumOf((all, weight) => (weight * estimateOf(all).error) ** 2)) / sumOf((_, weight) => weight),
  });
  expectAgreement(
    together(({ v }) => v),
    live.v.value,
    { maxError: 0.005, sigmas: 3 },
  );
  for (const [bin, { value, error }] of live.density.entries())
    expectAgreement(
      together(({ density }) => density[bin]),
      value,
      { maxError: 0.005, referenceError: error },
    );
});
