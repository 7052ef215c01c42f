// Sorts the files of simulations into runs. A run may be in a file for each step, processor or stretch of time.

import { group as groupBy, sort } from 'd3-array';
import { nearestImage } from '../../events/frames.js';
import type { Positions } from '../../events/types.js';
import { FrameBuilder, pickRows } from './frame-builder.js';
import type { DumpFrame } from './lammps/dump-frame.js';
import { DumpParser } from './lammps/dump-parser.js';
import { type FrameSource, readRun } from './lammps/read-run.js';
import type { Reading } from './reading.js';
import type { Recording } from './snapshot.js';
import { type Block, readAgain } from './text/blocks.js';
import { isXyz, XyzParser } from './xyz/xyz-parser.js';

export function isDump({ bytes }: Block): boolean {
  return /^\s*ITEM:\s*(UNITS|TIME|TIMESTEP)\s*$/im.test(bytes.toString('latin1', 0, 8192));
}

/** A file's frames, a few at a time. Files that are read one after another may share their `rows`. */
async function* framesIn(
  blocks: AsyncIterable<Block>,
  reading: Reading,
  rows: FrameBuilder,
): AsyncGenerator<DumpFrame[]> {
  let parser: DumpParser | XyzParser | undefined;
  rows.clear();
  for await (const block of blocks) {
    parser ??= isDump(block) ? new DumpParser(reading, rows) : isXyz(block) ? new XyzParser(reading, rows) : undefined;
    if (!parser) throw reading.fault(undefined, 'it is not a LAMMPS dump or an XYZ file, as the other files are');
    yield parser.feed(block);
  }
  if (parser) yield parser.finish();
}

/** `frames` is told whether this is the first reading, which alone gives warnings. */
function recordingOf(name: string, frames: (first: boolean) => AsyncIterable<DumpFrame[]>): Recording {
  let calls = 0;
  const source: FrameSource = () => frames(calls++ === 0);
  return { name, read: () => readRun(source) };
}

/** The run in one file, which may be a pipe. */
export function runInOneFile(blocks: AsyncIterable<Block>, reading: Reading): Recording {
  return recordingOf(reading.path, (first) => {
    const own = first ? reading : reading.again();
    return framesIn(first ? blocks : readAgain(own), own, new FrameBuilder());
  });
}

/** One frame from the parts that several processors wrote. */
function joined(parts: DumpFrame[]): DumpFrame {
  const columns = Object.entries(parts[0].rows.positions).map(([name, column]) => {
    const values = parts.flatMap(({ rows }) => [...(rows.positions[name as keyof Positions] ?? [])]);
    return [name, column instanceof Int32Array ? Int32Array.from(values) : Float64Array.from(values)];
  });
  const all: Positions = Object.fromEntries(columns);
  const positions = pickRows(
    all,
    sort(all.ids.keys(), (row) => all.ids[row]),
  );
  const duplicate = positions.ids.find((id, row) => id === positions.ids[row + 1]);
  const [{ reading, line, step }] = parts;
  if (duplicate !== undefined)
    throw reading.fault(line, `duplicate id ${duplicate}: two of the files have it at step ${step}`);
  return { ...parts[0], rows: { positions, tracers: parts.flatMap(({ rows }) => rows.tracers) } };
}

/** The frames of files that were written side by side, up to where the first of them ends. */
async function* sideBySide(readings: Reading[], rows: FrameBuilder): AsyncGenerator<DumpFrame[]> {
  if (readings.length === 1) return yield* framesIn(readAgain(readings[0]), readings[0], rows);
  const files = readings.map((reading) => ({
    reading,
    pages: framesIn(readAgain(reading), reading, new FrameBuilder()),
    queue: [] as DumpFrame[],
  }));
  try {
    for (;;) {
      for (const file of files) {
        while (file.queue.length === 0) {
          const page = await file.pages.next();
          if (page.done) break;
          file.queue = page.value;
        }
      }
      const ready = files.reduce((least, { queue }) => Math.min(least, queue.length), Infinity);
      const ended = files.find(({ queue }) => queue.length === 0);
      if (ended && files.some(({ queue }) => queue.length > 0))
        ended.reading.warn(
          'shorter',
          () => "it ends before the other processors' files, whose later frames were dropped",
        );
      if (ended) return;
      const parts = files.map(({ queue }) => queue.splice(0, ready));
      const odd = parts.flatMap((frames) => frames.filter(({ step }, at) => step !== parts[0][at].step))[0];
      if (odd) throw odd.reading.fault(odd.line, `it has step ${odd.step} here, and ${readings[0].path} has another`);
      yield parts[0].map((_, at) => joined(parts.map((frames) => frames[at])));
    }
  } finally {
    for (const { pages } of files) await pages.return(undefined);
  }
}

/** Files that several processors wrote side by side, or one file. */
interface FileGroup {
  readings: Reading[];
  /** The first frame's step, or else its time. */
  start: number | undefined;
  hasOneFrame: boolean;
}

const clockOf = ({ step, time }: DumpFrame): number | undefined => step ?? time;

/** The first few of a file's frames, or all of them; `visit` returns whether it has seen enough. */
async function peekFrames(
  readings: Reading[],
  rows: FrameBuilder,
  visit: (frame: DumpFrame) => boolean,
): Promise<void> {
  const quiet = readings.map((reading) => reading.again());
  for await (const frames of sideBySide(quiet, rows)) if (frames.some(visit)) return;
}

/** Files that begin at one step are processors' if they share no atom, and else separate runs. */
async function splitOrJoin(alike: FileGroup[], rows: FrameBuilder): Promise<FileGroup[]> {
  if (alike.length === 1 || alike[0].start === undefined) return alike;
  const filesWith = new Map<number, number>();
  for (const { readings } of alike) {
    await peekFrames(readings, rows, ({ rows: { positions } }) => {
      for (const id of positions.ids) filesWith.set(id, (filesWith.get(id) ?? 0) + 1);
      return true;
    });
  }
  const counts = [...filesWith.values()];
  if (counts.every((count) => count === 1))
    return [{ ...alike[0], readings: alike.flatMap(({ readings }) => readings) }];
  const [[one], [other]] = alike.map(({ readings }) => readings);
  if (alike.some(({ hasOneFrame }) => hasOneFrame) || !counts.includes(alike.length))
    throw one.fault(
      undefined,
      `it begins at step ${alike[0].start}, as does ${other.path}, and the files hold some atoms twice. To pool ` +
        'several runs, each must be in one file; else give the files of one run alone',
    );
  return alike;
}

/** Whether a group takes up where another ends: with the same frame, or one interval later. */
async function continues(earlier: FileGroup, later: FileGroup, rows: FrameBuilder): Promise<boolean> {
  if (earlier.hasOneFrame) return later.hasOneFrame || later.start !== undefined;
  if (earlier.start === undefined) return false;
  const ends: DumpFrame[] = [];
  await peekFrames(earlier.readings, rows, (frame) => ends.push(frame) > 2 && !ends.shift());
  await peekFrames(later.readings, rows, (frame) => ends.push(frame) > 0);
  const [before, last, next] = ends.map(clockOf) as number[];
  if (next !== last) return next > last && next - last <= 1.001 * (last - before);
  const [{ x, ids }, resumed] = ends.slice(1).map((frame) => frame.rows.positions);
  const [low, high] = ends[1].box?.bounds[0] ?? [0, 0];
  const period = ends[1].reading.settings.scale * (high - low) || null;
  const isSame = (row: number): boolean =>
    Math.abs(nearestImage(x[row] - resumed.x[row], period)) <= 1e-4 * Math.max(period ?? 0, Math.abs(x[row]));
  return ids.length === resumed.ids.length && ids.every((_, row) => isSame(row));
}

/** The runs in several files, which may be given in any order. */
export async function runsInFiles(readings: Reading[]): Promise<Recording[]> {
  const rows = new FrameBuilder();
  const files: FileGroup[] = [];
  for (const reading of readings) {
    const starts: (number | undefined)[] = [];
    await peekFrames([reading], rows, (frame) => starts.push(clockOf(frame)) > 1);
    if (starts.length === 0)
      reading.warn(
        'empty',
        (count) => `it holds no whole frame, and was left out${count > 1 ? `, as were ${count - 1} more` : ''}`,
      );
    else files.push({ readings: [reading], start: starts[0], hasOneFrame: starts.length === 1 });
  }
  const byStart = groupBy(files, ({ start }) => start);
  const groups: FileGroup[] = [];
  for (const [, alike] of sort(byStart, ([start]) => start ?? Infinity))
    for (const group of await splitOrJoin(alike, rows)) groups.push(group);
  // Where several runs begin at one step, there is no telling which of them a later file belongs to.
  const mayJoin = byStart.has(undefined) || groups.length === byStart.size;
  const runs: FileGroup[][] = [];
  for (const [at, group] of groups.entries()) {
    if (at > 0 && mayJoin && (await continues(groups[at - 1], group, rows))) runs[runs.length - 1].push(group);
    else runs.push([group]);
  }
  return runs.map((run) =>
    recordingOf(run[0].readings[0].path, async function* (first) {
      const own = new FrameBuilder();
      for (const group of run)
        yield* sideBySide(first ? group.readings : group.readings.map((reading) => reading.again()), own);
    }),
  );
}
