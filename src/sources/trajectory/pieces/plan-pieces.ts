// An experiment is many short pieces: each recording, tracer and pass gives one. A first reading finds them all, and
// lays them end to end on one clock.

import { greatest, pairs } from 'd3-array';
import type { Piece } from '../../../events/types.js';
import type { MissingTracerCheck } from '../checks/missing-tracer.js';
import { recordingChecks } from '../checks/recording-checks.js';
import { counted, listed, quoted, rounded } from '../messages.js';
import type { Reading } from '../reading.js';
import type { Recording, RecordingSetup, Snapshot } from '../snapshot.js';
import { trackedFrames } from '../tracking/tracked-frames.js';
import { median } from '../tracking/usual-step.js';
import { FRAME_OVERHEAD, type StreamOutline, type TracerSegment } from './frames-to-events.js';
import { passStarts, type Track } from './passes.js';

/** Up to this many rows are kept from the first reading, to spare the later ones. */
const ROWS_KEPT = 2 ** 21;
/** A recording's interval is the median over this many of its first frames. */
const FRAMES_TIMED = 64;
/** Periods that differ by less than this share are one channel's, as those of a breathing box or a ring do. */
const SAME_PERIOD = 0.01;

/** Segments that follow each other in one recording, so that one reading gives them all. */
export interface SegmentSequence {
  frames(): AsyncIterable<Snapshot[]> | Iterable<Snapshot[]>;
  segments: TracerSegment[];
}

export interface PiecePlan extends StreamOutline {
  sequences: SegmentSequence[];
}

interface FoundSegment extends TracerSegment {
  frames: number;
  group: number;
}

interface ScannedRecording {
  recording: Recording;
  setup: RecordingSetup;
  segments: FoundSegment[];
  interval: number;
  kept?: Snapshot[][];
}

async function scanRecording(
  recording: Recording,
  reading: Reading,
  missingTracer: MissingTracerCheck,
  room: { rows: number },
): Promise<ScannedRecording | undefined> {
  const { passes } = reading.settings;
  const tracks = new Map<number, Track & { frames: number }>();
  const opening: number[] = [];
  let setup: RecordingSetup | undefined;
  let kept: Snapshot[][] | undefined = [];
  for await (const snapshots of trackedFrames(recording, recordingChecks)) {
    missingTracer.see(snapshots);
    for (const { time, tracers, positions, setup: its } of snapshots) {
      setup = its;
      if (opening.length < FRAMES_TIMED) opening.push(time);
      room.rows -= positions.ids.length + FRAME_OVERHEAD;
      for (const { id } of tracers) {
        const track = tracks.get(id) ?? { times: [], places: [], frames: 0 };
        tracks.set(id, track);
        // Unless it is to be cut into passes, the two ends of a track are enough.
        const at = passes ? track.frames : Math.min(1, track.frames);
        track.times[at] = time;
        if (passes) track.places[at] = positions.x[positions.ids.indexOf(id)];
        track.frames++;
      }
    }
    if (room.rows < 0) kept = undefined;
    kept?.push(snapshots);
  }
  if (!setup) return undefined;
  const { params } = setup;
  const segments = [...tracks].flatMap(([tracer, track]) => {
    const { times } = track;
    const starts = [0, ...(passes ? passStarts(track, params) : []), times.length];
    return pairs(starts, (start, end) => {
      const frames = passes ? end - start : track.frames;
      return { tracer, from: times[start], to: times[end - 1], frames, delay: 0, group: 0 };
    });
  });
  return {
    recording,
    setup,
    kept,
    interval: median(pairs(opening, (from, to) => to - from)),
    segments: segments.sort((one, other) => one.from - other.from || one.tracer - other.tracer),
  };
}

function checkAlike([first, ...others]: ScannedRecording[], reading: Reading): void {
  const { length, units, dt } = first.setup.params;
  for (const {
    setup: { params },
    recording,
  } of others) {
    const refuse = (what: string, mine: unknown, its: unknown): Error =>
      reading.faultOfAll(
        `${first.recording.name} and ${recording.name} cannot be pooled: ${what} ${mine} in one and ${its} in the other`,
      );
    const shown = (period: number | null): unknown => (period === null ? 'none' : rounded(period));
    if (length !== params.length && !(Math.abs((params.length ?? 0) / (length ?? 0) - 1) < SAME_PERIOD))
      throw refuse('the period is', shown(length), shown(params.length));
    if (units && params.units && units !== params.units) throw refuse('the units are', units, params.units);
    const clock = (step: number | null): string => (step === null ? 'times' : 'frame numbers');
    if ((dt === null) !== (params.dt === null) && !reading.settings.dt)
      throw refuse('without --dt, the clock is', clock(dt), clock(params.dt));
  }
}

function warnOfLeftOut(all: ScannedRecording[], reading: Reading): void {
  const { particles } = reading;
  const withoutTracer = all.filter(({ segments }) => segments.length === 0).map(({ recording }) => recording);
  const column = withoutTracer[0]?.movieColumn;
  if (withoutTracer.length > 0)
    reading.warnOfAll(
      'withoutTracer',
      `${column ? `the column ${quoted(column)} tells the recordings apart. ` : ''}No tracer is in ${withoutTracer.length} of the ` +
        `${all.length} recordings, left out: ${listed(
          withoutTracer.map(({ name }) => quoted(name)),
          5,
        )}. --tracer takes a list of ids`,
    );
  const segments = all.flatMap((scanned) => scanned.segments);
  const found = new Set(segments.map(({ tracer }) => tracer));
  const absent = particles.tracerIds.filter((id) => !found.has(id)).map((id) => particles.nameOf(id));
  if (absent.length > 0) reading.warnOfAll('absent', `no particle has the tracer's id ${listed(absent)}`);
  const singleFrames = segments.filter(({ frames }) => frames < 2).length;
  if (singleFrames > 0) reading.warnOfAll('glimpse', `left out ${counted(singleFrames, 'piece')} of only one frame`);
}

/** Tracers that are in view together are not independent, and so form a group. Each goes in a sequence of its own. */
function sequencesOf(segments: FoundSegment[], groups: { count: number }): FoundSegment[][] {
  const sequences: FoundSegment[][] = [];
  let until = -Infinity;
  for (const segment of segments) {
    if (segment.from >= until) groups.count++;
    segment.group = groups.count - 1;
    until = Math.max(until, segment.to);
    const free = sequences.find((sequence) => sequence[sequence.length - 1].to < segment.from);
    if (free) free.push(segment);
    else sequences.push([segment]);
  }
  return sequences;
}

/** Undefined if no tracer is in two frames. */
export async function planPieces(
  recordings: Recording[],
  reading: Reading,
  missingTracer: MissingTracerCheck,
): Promise<PiecePlan | undefined> {
  const room = { rows: ROWS_KEPT };
  const all: ScannedRecording[] = [];
  for (const recording of recordings) {
    const scanned = await scanRecording(recording, reading, missingTracer, room);
    if (scanned) all.push(scanned);
  }
  const used = all
    .map((scanned) => ({ ...scanned, segments: scanned.segments.filter(({ frames }) => frames > 1) }))
    .filter(({ segments }) => segments.length > 0);
  if (used.length === 0) return undefined;
  checkAlike(used, reading);
  warnOfLeftOut(all, reading);
  const interval = used.reduce((longest, scanned) => Math.max(longest, scanned.interval), 0);
  const groups = { count: 0 };
  const sequences: SegmentSequence[] = [];
  const pieces: Piece[] = [];
  for (const { recording, setup, segments: found, kept } of used) {
    for (const segments of sequencesOf(found, groups)) {
      // A sequence keeps its own clock if it can, and else begins one interval after the last piece.
      const [{ from }] = segments;
      const free = pieces.at(-1)?.end ?? -Infinity;
      const delay = from > free ? 0 : free + interval - from;
      for (const segment of segments) {
        segment.delay = delay;
        const { window } = setup.params;
        const whose = {
          recording: recording.name,
          tracer: reading.particles.labelOf(segment.tracer),
          group: segment.group,
        };
        pieces.push({
          ...whose,
          begin: segment.from + delay,
          end: segment.to + delay,
          delay,
          frames: segment.frames,
          interval,
          window,
        });
      }
      sequences.push({ segments, frames: () => kept ?? trackedFrames(recording) });
    }
  }
  const { tracer } = sequences[0].segments[0];
  if (pieces.length > 1) {
    const width = ({ window }: Piece): number => (window ? window[1] - window[0] : 0);
    const { window } = greatest(pieces, width) as Piece;
    return { tracer, sequences, pieces, window: window && [...window] };
  }
  if (!reading.settings.passes) sequences[0].segments = [{ tracer, from: -Infinity, to: Infinity, delay: 0 }];
  return { tracer, sequences };
}
