// An experiment is many short pieces: each recording, tracer and pass gives one. A first reading finds them all, and
// lays them end to end on one clock.

import type { Piece } from '../../events/types.js';
import { follow } from './follow.js';
import { FRAME_OVERHEAD, type Outline, type Spell } from './narrator.js';
import { median } from './outliers.js';
import { passStarts, type Track } from './passes.js';
import { counted, listed, quoted, type Reading, rounded } from './reading.js';
import type { Roll } from './roll.js';
import type { Recording, Setup, Snapshot } from './snapshot.js';

/** Up to this many rows are kept from the first reading, to spare the later ones. */
const ROWS_KEPT = 2 ** 21;
const FRAMES_TIMED = 64;
/** Periods that differ by less than this share are one channel's, as those of a breathing box or a ring do. */
const SAME_PERIOD = 0.01;

/** Spells that follow each other in one recording, and so are told in one reading. */
export interface Lane {
  frames(): AsyncIterable<Snapshot[]> | Iterable<Snapshot[]>;
  spells: Spell[];
}

export interface Plan extends Outline {
  lanes: Lane[];
}

interface Stint extends Spell {
  frames: number;
  group: number;
}

interface Surveyed {
  recording: Recording;
  setup: Setup;
  stints: Stint[];
  interval: number;
  kept?: Snapshot[][];
}

async function survey(
  recording: Recording,
  reading: Reading,
  roll: Roll,
  room: { rows: number },
): Promise<Surveyed | undefined> {
  const { passes } = reading.settings;
  const tracks = new Map<number, Track & { frames: number }>();
  const opening: number[] = [];
  let setup: Setup | undefined;
  let kept: Snapshot[][] | undefined = [];
  for await (const snapshots of follow(recording)) {
    roll.call(snapshots);
    for (const { time, tracers, positions, setup: its } of snapshots) {
      setup = its;
      if (opening.length < FRAMES_TIMED) opening.push(time);
      room.rows -= positions.ids.length + FRAME_OVERHEAD;
      for (const { id } of tracers) {
        const track = tracks.get(id) ?? { times: [], places: [], frames: 0 };
        tracks.set(id, track);
        // But for passes, the two ends of a track are enough.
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
  const stints = [...tracks].flatMap(([tracer, track]) => {
    const { times } = track;
    const starts = [0, ...(passes ? passStarts(track, params) : []), times.length];
    return starts.slice(1).map((end, at) => {
      const frames = passes ? end - starts[at] : track.frames;
      return { tracer, from: times[starts[at]], to: times[end - 1], frames, delay: 0, group: 0 };
    });
  });
  return {
    recording,
    setup,
    kept,
    interval: median(opening.slice(1).map((time, at) => time - opening[at])),
    stints: stints.sort((one, other) => one.from - other.from || one.tracer - other.tracer),
  };
}

function checkAlike([first, ...others]: Surveyed[], reading: Reading): void {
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

function remarkOnLeftOut(all: Surveyed[], reading: Reading): void {
  const { cast } = reading;
  const idle = all.filter(({ stints }) => stints.length === 0).map(({ recording }) => recording);
  const column = idle[0]?.movieColumn;
  if (idle.length > 0)
    reading.remarkOnAll(
      'idle',
      `${column ? `the column ${quoted(column)} tells the recordings apart. ` : ''}No tracer is in ${idle.length} of the ` +
        `${all.length} recordings, left out: ${listed(
          idle.map(({ name }) => quoted(name)),
          5,
        )}. --tracer takes a list of ids`,
    );
  const stints = all.flatMap((surveyed) => surveyed.stints);
  const found = new Set(stints.map(({ tracer }) => tracer));
  const absent = cast.ids.filter((id) => !found.has(id)).map((id) => cast.nameOf(id));
  if (absent.length > 0) reading.remarkOnAll('absent', `no particle has the tracer's id ${listed(absent)}`);
  const glimpses = stints.filter(({ frames }) => frames < 2).length;
  if (glimpses > 0) reading.remarkOnAll('glimpse', `left out ${counted(glimpses, 'piece')} of only one frame`);
}

/** Tracers that are in view together are not independent, and so form a group. Each goes in a lane of its own. */
function lanesOf(stints: Stint[], groups: { count: number }): Stint[][] {
  const lanes: Stint[][] = [];
  let until = -Infinity;
  for (const stint of stints) {
    if (stint.from >= until) groups.count++;
    stint.group = groups.count - 1;
    until = Math.max(until, stint.to);
    const free = lanes.find((lane) => lane[lane.length - 1].to < stint.from);
    if (free) free.push(stint);
    else lanes.push([stint]);
  }
  return lanes;
}

/** Undefined if no tracer is in two frames. */
export async function planPieces(recordings: Recording[], reading: Reading, roll: Roll): Promise<Plan | undefined> {
  const room = { rows: ROWS_KEPT };
  const all: Surveyed[] = [];
  for (const recording of recordings) {
    const surveyed = await survey(recording, reading, roll, room);
    if (surveyed) all.push(surveyed);
  }
  const used = all
    .map((surveyed) => ({ ...surveyed, stints: surveyed.stints.filter(({ frames }) => frames > 1) }))
    .filter(({ stints }) => stints.length > 0);
  if (used.length === 0) return undefined;
  checkAlike(used, reading);
  remarkOnLeftOut(all, reading);
  const interval = used.reduce((longest, surveyed) => Math.max(longest, surveyed.interval), 0);
  const groups = { count: 0 };
  const lanes: Lane[] = [];
  const pieces: Piece[] = [];
  for (const { recording, setup, stints, kept } of used) {
    for (const spells of lanesOf(stints, groups)) {
      // A lane keeps its own clock if it can, and else begins one interval after the last piece.
      const [{ from }] = spells;
      const free = pieces.at(-1)?.end ?? -Infinity;
      const delay = from > free ? 0 : free + interval - from;
      for (const spell of spells) {
        spell.delay = delay;
        const { window } = setup.params;
        const whose = { recording: recording.name, tracer: reading.cast.labelOf(spell.tracer), group: spell.group };
        pieces.push({
          ...whose,
          begin: spell.from + delay,
          end: spell.to + delay,
          delay,
          frames: spell.frames,
          interval,
          window,
        });
      }
      lanes.push({ spells, frames: () => kept ?? follow(recording) });
    }
  }
  const { tracer } = lanes[0].spells[0];
  if (pieces.length > 1) {
    const width = ({ window }: Piece): number => (window ? window[1] - window[0] : 0);
    const { window } = pieces.reduce((widest, piece) => (width(piece) > width(widest) ? piece : widest));
    return { tracer, lanes, pieces, window: window && [...window] };
  }
  if (!reading.settings.passes) lanes[0].spells = [{ tracer, from: -Infinity, to: Infinity, delay: 0 }];
  return { tracer, lanes };
}
