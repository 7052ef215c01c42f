import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom, toArray } from 'rxjs';
import { measure } from '../../src/operators/measure.js';
import { trajectory } from '../../src/sources/trajectory.js';
import { scratchFolder } from '../helpers.js';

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
