import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom, tap } from 'rxjs';
import { expect, test } from 'vitest';
import { density, disks, measure, trajectory, velocity, warmUp } from '../../src/index.js';
import { expectAgreement, scratchFolder } from '../helpers.js';
import { dumpOf, randomFrom, range, table, tableOf, wrap } from './helpers.js';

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

/** A clean recording of any ordinary kind: short or long, sparse or dense in time, noisy, in whole pixels, with lost spots. */
function cleanRecording(seed) {
  const random = randomFrom(seed);
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  range(5).forEach(random);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const [count, particles, length, width] = [pick(5, 15, 40, 150), pick(1, 2, 4, 12), pick(20, 100), pick(0.3, 2, 6)];
  const [drift, step, blur, memory] = [pick(0, 0.02, 0.3, -0.3, 2), pick(0.03, 0.3, 1), pick(0, 0.1), pick(0, 0, 0.8)];
  const format = pick('table', 'ring', 'unwrapped', 'wrapped');
  // Laplace's tails are longer than a Gaussian's, as those of a crowded bath are.
  const kick = pick(normal, () => (Math.log(random()) - Math.log(random())) / Math.SQRT2);
  const sparse = format === 'unwrapped' ? pick(1, 30) : 1;
  const state = range(particles).map(() => ({ x: length * random(), y: width * random(), vx: 0, vy: 0 }));
  const frames = range(count).map(() =>
    state.map((spot, at) => {
      spot.vx = memory * spot.vx + (1 - memory) * step * kick();
      spot.vy = memory * spot.vy + (1 - memory) * step * kick();
      spot.x += sparse * (spot.vx + (at === 0 ? drift : drift / 10));
      spot.y += spot.vy;
      const y = Math.abs(wrap(spot.y + width, 2 * width) - width);
      return { id: at + 1, x: spot.x + blur * normal(), y: y + blur * normal() };
    }),
  );
  const [grain, lost] = [pick(0.001, 0.25), pick(0, 0.1)];
  const printed = (value) => (grain * Math.round(value / grain)).toFixed(3);
  const along = (x) => printed(['ring', 'wrapped'].includes(format) ? wrap(x, length) : x);
  const row = ({ id, x, y }, frame) => (frame < 2 || random() >= lost) && [frame, id, along(x), printed(y)];
  const kind = { format, count, particles, length, width, drift, step, blur, memory, sparse, grain, lost };
  if (format === 'table' || format === 'ring')
    return [tableOf(frames, undefined, row), format === 'ring' ? { length } : {}, kind];
  const cells = ({ id, x, y }) => [id, along(x), y.toFixed(4)];
  const box = `pp ff pp\n0 ${length}\n-1 ${width + 1}\n-1 1`;
  return [dumpOf(frames, { columns: format === 'wrapped' ? 'id x y' : 'id xu y', cells, box }), {}, kind];
}

test('under one clean recording in a hundred draws a warning about its steps, direction or cast', async () => {
  const analysed = analyser();
  const alarms = [];
  for (const seed of range(400)) {
    const [content, options, kind] = cleanRecording(seed + 1);
    const { warnings } = await analysed(content, { tracer: 1, ...options }, { v: velocity() }).catch((e) => ({
      warnings: [/every x is/.test(e.message) ? 'cut short' : e.message],
    }));
    alarms.push(
      ...warnings.filter((text) => !isFact.test(text)).map((text) => `${Object.values(kind)}: ${text.slice(0, 150)}`),
    );
  }
  expect(alarms.length, alarms.join('\n')).toBeLessThan(4);
});
