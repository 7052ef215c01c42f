import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom, toArray } from 'rxjs';
import { expect } from 'vitest';
import { overtakeRate } from '../../../src/operators/disks/overtake-rate.js';
import { measure } from '../../../src/operators/measure.js';
import { velocity } from '../../../src/operators/tracer/velocity.js';
import { trajectory } from '../../../src/sources/trajectory.js';
import { gaussians, scratchFolder } from '../../helpers.js';

export function saved(content, name = 'data') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** The events of a file with this content. `frames` has the start's configuration too, as [time, { id: x }]. */
export async function read(content, options = {}) {
  const warnings = [];
  const source = trajectory(saved(content), { tracer: 1, ...options, onWarning: (text) => warnings.push(text) });
  const events = await lastValueFrom(source.pipe(toArray()));
  const shots = [{ ...events[0], ...events[0].configuration }, ...events.filter(({ kind }) => kind === 'frame')];
  const frames = shots.map(({ time, ids, x }) => [time, Object.fromEntries([...ids].map((id, row) => [id, x[row]]))]);
  const overtakes = events.filter(({ kind }) => kind === 'overtake');
  return { events, frames, shots, overtakes, warnings, params: events[0].params };
}

export async function measured(content, options, measurements) {
  const source = trajectory(saved(content), { tracer: 1, onWarning: () => undefined, ...options });
  return (await lastValueFrom(source.pipe(measure(measurements)))).measurements;
}

/** One frame of a dump, which has 9 lines above its rows. */
export function dumpFrame(step, rows, { columns = 'id x y', box = 'pp ff pp\n0 10\n-1 1\n-1 1', time } = {}) {
  const clock = time === undefined ? '' : `ITEM: TIME\n${time}\n`;
  const head = `${clock}ITEM: TIMESTEP\n${step}\nITEM: NUMBER OF ATOMS\n${rows.length}\nITEM: BOX BOUNDS ${box}\n`;
  return `${head}ITEM: ATOMS ${columns}\n${rows.map((row) => `${row.join(' ')}\n`).join('')}`;
}

/** Rows of frame, particle and x. */
export const table = (rows, header = 'frame,particle,x') => `${[header, ...rows].join('\n')}\n`;

export const range = (count) => Array.from({ length: count }, (_, at) => at);

/** Uniform numbers from a seed. */
export function randomFrom(seed) {
  let state = seed * 7919 + 123_456_789;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

export const shuffled = (items, random) =>
  items
    .map((item) => [random(), item])
    .sort((one, other) => one[0] - other[0])
    .map(([, item]) => item);

/** Saves files by name in one folder, and returns their paths. */
export function savedAll(files) {
  const folder = scratchFolder();
  return Object.entries(files).map(([name, content]) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
}

/** The result of one file's content, or of several by name, with its warnings and each estimate's value. */
export async function analysed(content, options, measurements = { v: velocity(), passes: overtakeRate() }, ...steps) {
  const warnings = [];
  const paths = typeof content === 'string' || Buffer.isBuffer(content) ? saved(content) : savedAll(content);
  const source = trajectory(paths, { ...options, onWarning: (text) => warnings.push(text) });
  const result = await lastValueFrom(source.pipe(...steps, measure(measurements)));
  const values = Object.values(result.measurements).flatMap((value) => [value].flat().map((row) => row.value));
  return { ...result, values, warnings };
}

export const wrap = (x, length) => x - length * Math.floor(x / length);
export const near = (numbers, digits = 9) => numbers.map((value) => expect.closeTo(value, digits));

/** Frames of { id, x, y }: particle 1 drifts through others that diffuse, from even places along `length`. */
export function walk({ seed = 1, frames = 60, particles = 4, length = 40, drift = 0.5, noise = 0.25 } = {}) {
  const normal = gaussians(seed);
  const x = range(particles).map((at) => 2 + (length * at) / particles);
  return range(frames).map((frame) =>
    x.map((_, at) => {
      if (frame > 0) x[at] += noise * normal() + (at === 0 ? drift : 0);
      return { id: at + 1, x: x[at], y: 0.25 * normal() };
    }),
  );
}

/** A table of such frames. `cells` may return nothing, to leave a spot out. */
export function tableOf(frames, header = 'frame,particle,x,y', cells = ({ id, x, y }, frame) => [frame, id, x, y]) {
  return table(
    frames.flatMap((spots, frame) => spots.map((spot) => cells(spot, frame)).filter(Boolean)),
    header,
  );
}

/** A dump of such frames, in a box that is 40 long unless `box` says otherwise. */
export function dumpOf(frames, { columns = 'id xu y', cells = ({ id, x, y }) => [id, x, y], box, from = 0 } = {}) {
  const boxAt = (step) => (typeof box === 'function' ? box(step) : (box ?? 'pp ff pp\n0 40\n-2 2\n-1 1'));
  const frameAt = (spots, step) =>
    dumpFrame(
      step,
      spots.map((spot) => cells(spot, step)),
      { columns, box: boxAt(step) },
    );
  return frames.map((spots, at) => frameAt(spots, from + at)).join('');
}

/** The velocity of the first particle, and its net rate of passing the others, from the two ends of some frames. */
export function truthOf(frames, length) {
  const [first, last] = [frames[0], frames.at(-1)];
  const ahead = ([tracer, ...bath]) =>
    bath.reduce((sum, { x }) => sum + (length ? Math.floor((x - tracer.x) / length) : Number(x >= tracer.x)), 0);
  return [last[0].x - first[0].x, ahead(first) - ahead(last)].map((total) => total / (frames.length - 1));
}
