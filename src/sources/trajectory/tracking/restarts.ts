// A run that is restarted from a checkpoint writes some frames again, and may diverge from the first run in them.

import { nearestImage } from '../../../events/frames.js';
import { rounded } from '../messages.js';
import type { Snapshot } from '../snapshot.js';
import type { Unwrapper } from './unwrapper.js';

/** Positions that agree to this share are the same, printed again. */
const SAME = 1e-5;
/** This many frames are held back, or fewer if they have this many rows, in case a restart abandons them. */
const HELD = { frames: 1000, rows: 2 ** 19, atLeast: 6 };

function placesIn({ positions: { ids, x } }: Snapshot): Map<number, number> {
  return new Map(Array.from(ids, (id, row) => [id, x[row]]));
}

function differ(one: Snapshot, { positions: { ids, x }, setup }: Snapshot): boolean {
  const places = placesIn(one);
  const { length } = setup.params;
  const apart = (id: number, row: number): number => nearestImage(x[row] - (places.get(id) ?? NaN), length);
  return ids.some((id, row) => Math.abs(apart(id, row)) > SAME * (length ?? Math.abs(x[row])));
}

function warnOfDivergence({ number, line, reading }: Snapshot, kind: string, outcome: string): void {
  reading.warn(
    kind,
    () =>
      `the frames that a restart repeats differ from the first ones, from step ${number} on line ${line}: ${outcome}`,
  );
}

/** Puts the continued run's frames in place of those that it has abandoned, as long as they are still held. */
export async function* dropAbandoned(pages: AsyncIterable<Snapshot[]>): AsyncGenerator<Snapshot[]> {
  let held: Snapshot[] = [];
  let repeats: Snapshot[] = [];
  let room = HELD.frames;
  let releasedUntil = -Infinity;
  const resolveRepeats = (): void => {
    const [first, last] = [repeats[0], repeats[repeats.length - 1]];
    const original = held.find(({ time, repeated }) => !repeated && time >= last.time);
    if (
      repeats.length > 1 &&
      first.time > releasedUntil &&
      original &&
      (original.time !== last.time || differ(original, last))
    ) {
      warnOfDivergence(first, 'abandoned', "the continued run's are kept, and the abandoned ones dropped");
      held = held.filter(({ time }) => time <= first.time);
      for (const repeat of repeats) repeat.repeated = repeat.time === held.at(-1)?.time;
    }
    held.push(...repeats);
    repeats = [];
  };
  for await (const snapshots of pages) {
    for (const snapshot of snapshots) {
      // Positions that have now spread too far to be wrapped never were.
      if (snapshot.spreadsOut) for (const earlier of [...held, ...repeats]) earlier.wrapped = false;
      if (!snapshot.repeated) {
        if (repeats.length > 0) resolveRepeats();
        held.push(snapshot);
        continue;
      }
      while (repeats.length > 0 && repeats[repeats.length - 1].time >= snapshot.time) repeats.pop();
      // If the first run's frames have been released already, only the first and last repeats are needed.
      if (repeats.length > 1 && repeats[0].time <= releasedUntil) repeats.pop();
      repeats.push(snapshot);
    }
    if (held.length > 0)
      room = Math.max(HELD.atLeast, Math.min(HELD.frames, Math.floor(HELD.rows / held[0].positions.ids.length)));
    // The first frames go together, to show how particles usually move.
    if (repeats.length > 0 || held.length < room * (releasedUntil === -Infinity ? 2 : 1) + 1) continue;
    const released = held.splice(0, held.length - room);
    releasedUntil = released[released.length - 1].time;
    yield released;
  }
  if (held.length > 0) yield held;
}

/** Joins a diverging restart to frames that were released already: the next frame gets the restart's `resumedFrom`. */
export class RestartSplicer {
  private last?: Snapshot;
  /** The latest and the first of the frames that are being repeated. */
  private repeat?: Snapshot;
  private firstRepeat?: Snapshot;

  constructor(readonly unwrapper: Unwrapper) {}

  /** Unwraps a frame in place, and returns whether it is new. */
  unwrapIfNew(snapshot: Snapshot): boolean {
    if (snapshot.repeated) {
      this.firstRepeat ??= snapshot;
      this.repeat = snapshot;
      return false;
    }
    if (this.repeat && this.last) this.splice(this.last, this.repeat, snapshot);
    this.repeat = this.firstRepeat = undefined;
    this.unwrapper.unwrap(snapshot);
    this.last = snapshot;
    return true;
  }

  private splice(last: Snapshot, repeat: Snapshot, next: Snapshot): void {
    const { ids, x } = repeat.positions;
    // The frames of the restarted run may fall between those of the first run.
    const share = (last.time - repeat.time) / (next.time - repeat.time);
    const coming = placesIn(next);
    const period = next.wrapped ? next.setup.params.length : null;
    if (share > 1e-9)
      for (const [row, id] of ids.entries())
        x[row] += share * nearestImage((coming.get(id) ?? x[row]) - x[row], period);
    this.unwrapper.resume(repeat.positions);
    if (!differ(last, repeat)) return;
    next.resumedFrom = repeat.positions;
    const outcome = `the first are kept up to time ${rounded(last.time)}, and the jump to the continued run is not taken as motion`;
    warnOfDivergence(this.firstRepeat as Snapshot, 'spliced', outcome);
  }
}
