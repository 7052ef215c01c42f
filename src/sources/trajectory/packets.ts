import type { WarningHandler } from '../../errors.js';
import type { Packet } from '../../events/batch.js';
import type { TrajectorySettings } from '../../models/trajectory.js';
import { Cast } from './cast.js';
import { isDump, loneRun, runsIn } from './dump-files.js';
import { follow } from './follow.js';
import { Narrator } from './narrator.js';
import { type Plan, planPieces } from './pieces.js';
import { Reading } from './reading.js';
import { Roll } from './roll.js';
import type { Recording } from './snapshot.js';
import { type Block, peek, readBlocks } from './text.js';
import { isXyz } from './xyz.js';

const isSimulation = (head: Block): boolean => isDump(head) || isXyz(head);

/** The recordings in some files. `first` is the first file's blocks, which a lone dump goes on to read from. */
async function recordingsIn(readings: Reading[], first: AsyncGenerator<Block>): Promise<Recording[]> {
  const recordings: Recording[][] = [];
  for (const reading of readings) {
    const source = reading === readings[0] ? first : readBlocks(reading);
    try {
      const [head, blocks] = await peek(source);
      if (!head) throw reading.fault(undefined, 'it is empty');
      if (!isSimulation(head)) {
        recordings.push(await (await import('./table.js')).recordingsInTable(head, blocks, reading, readings.length));
        continue;
      }
      if (reading !== readings[0]) throw reading.fault(undefined, 'it is not a table, as the other files are');
      if (reading.settings.columns || reading.settings.decimal)
        throw reading.fault(
          undefined,
          `it is ${isDump(head) ? 'a LAMMPS dump' : 'XYZ'}, and --columns and --decimal are for tables`,
        );
      if (reading.cast.named)
        throw reading.fault(
          undefined,
          "its atoms have numbers for ids: to go by an element's name, give --tracer-type",
        );
      return readings.length === 1 ? [loneRun(blocks, reading)] : await runsIn(readings);
    } finally {
      if (source !== first) await source.return(undefined);
    }
  }
  return recordings.flat();
}

/** One tracer in one recording needs no first reading, so a dump is streamed. */
function plainPlan([recording, ...more]: Recording[], { cast, settings }: Reading): Plan | undefined {
  if (!recording || more.length > 0 || cast.ids.length !== 1 || settings.passes) return undefined;
  const [tracer] = cast.ids;
  return {
    tracer,
    lanes: [{ frames: () => follow(recording), spells: [{ tracer, from: -Infinity, to: Infinity, delay: 0 }] }],
  };
}

async function* tell(recordings: Recording[], reading: Reading): AsyncGenerator<Packet, Packet> {
  const roll = new Roll(reading);
  const plan = plainPlan(recordings, reading) ?? (await planPieces(recordings, reading, roll));
  if (!plan) throw roll.noTracer();
  const narrator = new Narrator(reading, plan);
  for (const { frames, spells } of plan.lanes) {
    let next = 0;
    for await (const snapshots of frames()) {
      roll.call(snapshots);
      const until = snapshots.at(-1)?.time ?? -Infinity;
      for (; next < spells.length && spells[next].from <= until; next++) {
        yield* narrator.tell(snapshots, spells[next]);
        if (spells[next].to > until) break;
      }
      if (next === spells.length) break;
    }
  }
  if (narrator.sightings < 2) throw roll.noTracer();
  roll.checkTypes();
  return narrator.end();
}

/** Files as packets. They are pulled a block at a time, so a slow consumer slows the reading. */
export async function* readPackets(
  paths: string[],
  settings: TrajectorySettings,
  onWarning: WarningHandler,
  onProgress?: (done: number) => void,
): AsyncGenerator<Packet> {
  const shared = { settings, cast: new Cast(settings), files: paths.length, remarks: new Map() };
  const readings = paths.map(
    (path, at) => new Reading(path, shared, (done) => onProgress?.((at + done) / paths.length)),
  );
  const first = readBlocks(readings[0]);
  let end: Packet;
  try {
    end = yield* tell(await recordingsIn(readings, first), readings[0]);
  } finally {
    await first.return(undefined);
    readings[0].report(onWarning);
  }
  yield end;
}
