import { greatest } from 'd3-array';
import { counted } from '../messages.js';
import type { Reading } from '../reading.js';
import type { FrameParticles } from '../snapshot.js';

/** A leap is this many times the geometric mean of its track's steps, which a few leaps hardly change. */
const LEAP_FACTOR = 8;
/** A track is judged this many steps at a time, so that its usual step is known from the start. */
const STEPS_AT_A_TIME = 16;
/** Tracks leap to a placeholder over this many times as often as they walk there. */
const LEAPS_PER_WALK = 2;
/** The warnings that these leaps would draw, with advice that does not apply. */
const EXPLAINED = ['leap', 'unwrap', 'round', 'period', 'view', 'stray', 'tracer step', 'bath step', 'direction'];

interface Point {
  x: number;
  /** 0 in a table that has no y. */
  y: number;
}

/** A track's consecutive rows at exactly one position. */
interface Stay extends Point {
  rows: number;
  line: number;
}

interface Track {
  /** Its latest stays, of which only the first may have been judged. */
  stays: Stay[];
  judged: number;
  steps: number;
  sumOfLogs: number;
}

/** A position that some track has leapt to. */
interface Suspect extends Stay {
  leaps: number;
  walks: number;
}

/** As (0, 0) and (−1, −1) are. One row at such a position is evidence enough, where any other has to be repeated. */
const isUsualMark = ({ x, y }: Point): boolean => x === y;

/** Warns of a position that a tracker writes for a lost spot: tracks leap to exactly there, and leap back. */
export class PlaceholderCheck {
  private readonly tracks = new Map<number, Track>();
  /** By x, and then by y. */
  private readonly suspects = new Map<number, Map<number, Suspect>>();
  private hasY = false;

  /** `period` is the one at which the table's x wraps around, if it does. */
  constructor(private readonly period: number | null) {}

  /** Takes a frame as the table has it, before it is straightened or unwrapped. */
  see({ positions, lines }: FrameParticles): void {
    const { ids, stage } = positions;
    for (let row = 0; row < ids.length; row++) {
      // Single precision hides the round-off of taking the stage's offset out again.
      const x = stage ? Math.fround(positions.x[row] - stage[row]) : positions.x[row];
      const y = positions.y[row] || 0;
      this.hasY ||= !Number.isNaN(positions.y[row]);
      let track = this.tracks.get(ids[row]);
      if (!track) {
        track = { stays: [], judged: 0, steps: 0, sumOfLogs: 0 };
        this.tracks.set(ids[row], track);
      }
      const last = track.stays.at(-1);
      if (last?.x === x && last.y === y) last.rows++;
      else this.extend(track, { x, y, rows: 1, line: lines?.[row] ?? 0 });
    }
  }

  finish(reading: Reading): void {
    for (const track of this.tracks.values()) this.judge(track, track.stays.length);
    const placeholders = [...this.suspects.values()]
      .flatMap((byY) => [...byY.values()])
      .filter(
        (suspect) => suspect.leaps > LEAPS_PER_WALK * suspect.walks && (suspect.rows > 1 || isUsualMark(suspect)),
      );
    const found = greatest(placeholders, ({ rows }) => rows);
    if (!found) return;
    const { scale, axis } = reading.settings;
    const [along, across] = [found.x, found.y].map((value) => Number((value / scale).toPrecision(7)));
    const position = this.hasY ? `(${(axis === 'y' ? [across, along] : [along, across]).join(', ')})` : along;
    reading.warn(
      'placeholder',
      () =>
        `tracks leap to exactly ${position}, as where a tracker has lost a spot: ${counted(found.rows, 'row')}, from line ` +
        `${found.line}. These spots count as real positions: delete their rows, or leave their positions empty`,
      EXPLAINED,
    );
  }

  private distance(from: Point, to: Point): number {
    const { period } = this;
    const dx = to.x - from.x - (period ? period * Math.round((to.x - from.x) / period) : 0);
    return Math.sqrt(dx ** 2 + (to.y - from.y) ** 2);
  }

  private extend(track: Track, stay: Stay): void {
    const { stays } = track;
    const step = stays.length > 0 ? this.distance(stays[stays.length - 1], stay) : 0;
    stays.push(stay);
    if (step > 0) {
      track.steps++;
      track.sumOfLogs += Math.log(step);
    }
    if (stays.length <= STEPS_AT_A_TIME) return;
    this.judge(track, stays.length - 1);
    track.stays = stays.slice(-2);
    track.judged = 1;
  }

  /** Sorts a track's stays up to `end` into those that it leapt to and those that it walked to. */
  private judge({ stays, judged, steps, sumOfLogs }: Track, end: number): void {
    if (steps === 0) return;
    const leap = LEAP_FACTOR * Math.exp(sumOfLogs / steps);
    for (let at = judged; at < end; at++) {
      const stay = stays[at];
      const before: Stay | undefined = stays[at - 1];
      const after: Stay | undefined = stays[at + 1];
      const nearest = Math.min(
        before ? this.distance(before, stay) : Infinity,
        after ? this.distance(stay, after) : Infinity,
      );
      // A rest between two long flights is no detour.
      const isDetour = !before || !after || isUsualMark(stay) || this.distance(before, after) < nearest;
      if (nearest > leap && isDetour) this.noteLeap(stay);
      else {
        // Tracks are often shifted so that they start at the origin.
        const suspect = before && this.suspects.get(stay.x)?.get(stay.y);
        if (suspect) suspect.walks++;
      }
    }
  }

  private noteLeap(stay: Stay): void {
    const byY = this.suspects.get(stay.x) ?? new Map<number, Suspect>();
    const suspect = byY.get(stay.y) ?? { ...stay, rows: 0, leaps: 0, walks: 0 };
    this.suspects.set(stay.x, byY.set(stay.y, suspect));
    suspect.leaps++;
    suspect.rows += stay.rows;
    suspect.line = Math.min(suspect.line, stay.line);
  }
}
