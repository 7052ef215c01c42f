import type { WarningHandler } from '../../errors.js';
import type { Packet } from '../../events/batch.js';
import type { TrajectorySettings } from '../../models/trajectory.js';
import { listItems } from '../../shell.js';
import { MissingTracerCheck } from './checks/missing-tracer.js';
import { recordingChecks } from './checks/recording-checks.js';
import { TracerChecks } from './checks/tracer-checks.js';
import { ParticleRoles } from './particle-roles.js';
import { FramesToEvents } from './pieces/frames-to-events.js';
import { type PiecePlan, planPieces } from './pieces/plan-pieces.js';
import { Reading, type SharedByFiles } from './reading.js';
import { isDump, runInOneFile, runsInFiles } from './simulation-runs.js';
import type { Recording } from './snapshot.js';
import { type Block, canReadTwice, codePageOf, linesOf, peek, readBlocks } from './text/blocks.js';
import { trackedFrames } from './tracking/tracked-frames.js';
import { BY_ORDER } from './xyz/comment.js';
import { isXyz } from './xyz/xyz-parser.js';

const sharedBy = (paths: string[], settings: TrajectorySettings): SharedByFiles => ({
  settings,
  particles: new ParticleRoles(settings),
  files: paths.length,
  warnings: new Map(),
});

const isSimulation = (head: Block): boolean => isDump(head) || isXyz(head);

function refuseTableSettings(head: Block, reading: Reading): void {
  const { columns, decimal } = reading.settings;
  if (isDump(head) && (columns || decimal))
    throw reading.fault(undefined, 'it is a LAMMPS dump, and --columns and --decimal are for tables');
  const { frame: _frame, time: _time, id = BY_ORDER, ...others } = columns ?? {};
  if (decimal || id !== BY_ORDER || Object.keys(others).length > 0)
    throw reading.fault(
      undefined,
      `it is XYZ, which takes no --decimal, and of --columns only frame, time and id=${BY_ORDER}`,
    );
}

/** PowerShell writes a list with spaces, so a name with spaces is one name only if a file holds it. */
async function withListsParted(paths: string[], settings: TrajectorySettings): Promise<TrajectorySettings> {
  const parted = { ...settings };
  const isHeld = async (name: string): Promise<boolean> => {
    for (const path of paths) {
      if (!(await canReadTwice(path))) return true;
      for await (const block of readBlocks(new Reading(path, sharedBy(paths, settings))))
        if (linesOf(block, codePageOf(block, [name])).some((line) => line.includes(name))) return true;
    }
    return false;
  };
  for (const key of ['tracer', 'tracerType', 'bathType'] as const) {
    const [name, ...others] = (settings[key] ?? []).map(String);
    if (name?.includes(' ') && others.length === 0 && !(await isHeld(name))) parted[key] = listItems(name);
  }
  return parted;
}

/** The recordings in some files. `first` is the first file's blocks, which a lone dump goes on to read from. */
async function recordingsIn(readings: Reading[], first: AsyncGenerator<Block>): Promise<Recording[]> {
  const recordings: Recording[][] = [];
  for (const reading of readings) {
    const source = reading === readings[0] ? first : readBlocks(reading);
    try {
      const [head, blocks] = await peek(source);
      if (!head) throw reading.fault(undefined, 'it is empty');
      if (!isSimulation(head)) {
        recordings.push(
          await (await import('./tables/recordings.js')).recordingsInTable(head, blocks, reading, readings.length),
        );
        continue;
      }
      if (reading !== readings[0]) throw reading.fault(undefined, 'it is not a table, as the other files are');
      refuseTableSettings(head, reading);
      if (reading.particles.named)
        throw reading.fault(
          undefined,
          "its atoms have numbers for ids: to go by an element's name, give --tracer-type",
        );
      return readings.length === 1 ? [runInOneFile(blocks, reading)] : await runsInFiles(readings);
    } finally {
      if (source !== first) await source.return(undefined);
    }
  }
  return recordings.flat();
}

/** One tracer in one recording needs no first reading, so a dump is streamed. */
function singlePiecePlan([recording, ...more]: Recording[], { particles, settings }: Reading): PiecePlan | undefined {
  if (!recording || more.length > 0 || particles.tracerIds.length !== 1 || settings.passes) return undefined;
  const [tracer] = particles.tracerIds;
  return {
    tracer,
    sequences: [
      {
        frames: () => trackedFrames(recording, recordingChecks),
        segments: [{ tracer, from: -Infinity, to: Infinity, delay: 0 }],
      },
    ],
  };
}

async function* packetsOfRecordings(recordings: Recording[], reading: Reading): AsyncGenerator<Packet, Packet> {
  const missingTracer = new MissingTracerCheck(reading);
  const plan = singlePiecePlan(recordings, reading) ?? (await planPieces(recordings, reading, missingTracer));
  if (!plan) throw missingTracer.noTracer();
  const checks = new TracerChecks(reading);
  const events = new FramesToEvents(reading, plan, (snapshot, segment) => checks.see(snapshot, segment));
  for (const { frames, segments } of plan.sequences) {
    let next = 0;
    for await (const snapshots of frames()) {
      missingTracer.see(snapshots);
      const until = snapshots.at(-1)?.time ?? -Infinity;
      for (; next < segments.length && segments[next].from <= until; next++) {
        yield* events.convert(snapshots, segments[next]);
        if (segments[next].to > until) break;
      }
      if (next === segments.length) break;
    }
  }
  if (events.sightings < 2) throw missingTracer.noTracer();
  missingTracer.checkTypes();
  checks.finish(events.times, plan.pieces !== undefined);
  return events.end();
}

/** Files as packets. They are pulled a block at a time, so a slow consumer slows the reading. */
export async function* readPackets(
  paths: string[],
  settings: TrajectorySettings,
  onWarning: WarningHandler,
  onProgress?: (done: number) => void,
): AsyncGenerator<Packet> {
  const shared = sharedBy(paths, await withListsParted(paths, settings));
  const readings = paths.map(
    (path, at) => new Reading(path, shared, (done) => onProgress?.((at + done) / paths.length)),
  );
  const first = readBlocks(readings[0]);
  let end: Packet;
  try {
    end = yield* packetsOfRecordings(await recordingsIn(readings, first), readings[0]);
  } finally {
    await first.return(undefined);
    readings[0].report(onWarning);
  }
  yield end;
}
