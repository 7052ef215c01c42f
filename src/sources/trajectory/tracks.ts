// Follows each particle from one sighting to the next, to unwrap it and to see when the tracer passes it.

import { type Reading, rounded } from './reading.js';
import type { Setup, Snapshot } from './snapshot.js';

export interface Passing {
  particle: number;
  regular: boolean;
  /** How far it is from the pair's last sighting to this one, from 0 to 1, if they moved steadily. */
  share: number;
}

/** A track's numbers: its unwrapped x, the periods added to it, its distance ahead of the tracer, and its last frame. */
const [PLACE, LAPS, OFFSET, SEEN, TRACK_SIZE] = [0, 1, 2, 3, 4];
/** A step of over this share of the period could as well have gone the other way round. */
const SAFE_STEP = 0.25;
/** Long steps cross the seam more often, but not by this factor. */
const SEAM_RATIO = 5;
const MOST_LAPS = 10_000;

export class Tracks {
  private readonly starts = new Map<number, number>();
  private values = new Float64Array(256 * TRACK_SIZE).fill(NaN);
  /** The last frame's ids and where their tracks start, which spares most look-ups. */
  private ids: Int32Array = new Int32Array(0);
  private rows = new Int32Array(0);
  private frames = 0;
  /** Steps across the period's seam, and the other steps, each with their summed squares. */
  private readonly steps = { seam: 0, seamSquares: 0, other: 0, otherSquares: 0 };
  private readonly period: number | null;
  /** A step this long, where nothing is unwrapped, looks like a jump from one end of the channel to the other. */
  private readonly leap: number;

  constructor(
    private readonly setup: Setup,
    private readonly reading: Reading,
  ) {
    this.period = setup.params.length;
    this.leap = (setup.extent ?? Infinity) / 2;
  }

  /** Unwraps a frame's x in place. */
  unwrap(snapshot: Snapshot): void {
    const { ids, x } = snapshot.positions;
    this.locate(ids);
    const { values, rows, period, steps } = this;
    const frame = ++this.frames;
    const unwraps = period !== null && snapshot.wrapped;
    const limit = unwraps ? SAFE_STEP * period : this.leap;
    for (let row = 0; row < ids.length; row++) {
      const at = rows[row];
      const last = values[at + PLACE];
      if (unwraps && !Number.isNaN(last)) {
        const laps = Math.round((last - x[row]) / period);
        x[row] += laps * period;
        const square = (x[row] - last) ** 2;
        if (laps === values[at + LAPS]) {
          steps.other++;
          steps.otherSquares += square;
        } else {
          steps.seam++;
          steps.seamSquares += square;
          values[at + LAPS] = laps;
        }
      } else if (unwraps) {
        values[at + LAPS] = 0;
      }
      const step = Math.abs(x[row] - last);
      if (step > limit) this.doubtStep(snapshot, row, step, values[at + SEEN] < frame - 1);
      values[at + PLACE] = x[row];
      values[at + SEEN] = frame;
    }
  }

  /** The overtakes since each particle of the frame just unwrapped was last seen with the tracer, which is in `tracer`. */
  passings({ positions: { ids, x }, line }: Snapshot, tracer: number): Passing[] {
    const { values, rows, period } = this;
    const passings: Passing[] = [];
    for (let row = 0; row < ids.length; row++) {
      const before = values[rows[row] + OFFSET];
      const now = x[row] - x[tracer];
      values[rows[row] + OFFSET] = now;
      // The tracer's images cut the line into stretches, and each change of stretch is an overtake.
      const from = period === null ? (before < 0 ? -1 : 0) : Math.floor(before / period);
      const to = period === null ? (now < 0 ? -1 : 0) : Math.floor(now / period);
      if (from === to || Number.isNaN(before)) continue;
      if (!(Math.abs(to - from) <= MOST_LAPS))
        throw this.reading.fault(
          line,
          `particle ${ids[row]} moves over ${MOST_LAPS} periods from one frame to the next`,
        );
      for (let image = Math.min(from, to) + 1; image <= Math.max(from, to); image++)
        passings.push({
          particle: ids[row],
          regular: to < from,
          share: (image * (period ?? 0) - before) / (now - before),
        });
    }
    return passings.sort((one, other) => one.share - other.share);
  }

  /** A period that the user gave wrongly adds its error to every step across the seam. */
  checkPeriod(): void {
    const { seam, seamSquares, other, otherSquares } = this.steps;
    const [across, usual] = [Math.sqrt(seamSquares / seam), Math.sqrt(otherSquares / other)];
    if (this.setup.extent === undefined || !(across > SEAM_RATIO * usual)) return;
    const [shownAcross, shownUsual, extent] = [across, usual, this.setup.extent].map((size) =>
      Number(size.toPrecision(3)),
    );
    this.reading.remark(
      'period',
      () =>
        `check --length ${this.period}: steps across the period are about ${shownAcross} long and others ${shownUsual}, ` +
        `and the positions spread over ${extent}`,
    );
  }

  private locate(ids: Int32Array): void {
    if (this.rows.length < ids.length) {
      this.rows = new Int32Array(2 * ids.length);
      this.ids = new Int32Array(0);
    }
    const { rows, starts, ids: known } = this;
    for (let row = 0; row < ids.length; row++) {
      if (row < known.length && known[row] === ids[row]) continue;
      if (!starts.has(ids[row])) starts.set(ids[row], starts.size * TRACK_SIZE);
      rows[row] = starts.get(ids[row]) as number;
    }
    this.ids = ids;
    if (starts.size * TRACK_SIZE <= this.values.length) return;
    const values = new Float64Array(2 * starts.size * TRACK_SIZE).fill(NaN);
    values.set(this.values);
    this.values = values;
  }

  private doubtStep({ positions, line, wrapped }: Snapshot, row: number, step: number, afterGap: boolean): void {
    const { period, reading } = this;
    const id = positions.ids[row];
    const where = `particle ${id} moves by ${Number(step.toPrecision(3))} to reach the frame on line ${line}`;
    if (period !== null && wrapped) {
      reading.remark(
        'unwrap',
        () =>
          `the frames may be too far apart to unwrap: ${where}, over a quarter of the period ${rounded(period)}. ` +
          'Save frames more often, or save unwrapped positions or image flags',
      );
    } else if (period === null && afterGap && id !== this.setup.params.tracer) {
      // It left the window at one end and came back at the other, without passing the tracer.
      this.values[this.rows[row] + OFFSET] = NaN;
    } else {
      reading.remark(
        'leap',
        () => `${where}, over half of the channel. If positions wrap around, give the true period with --length`,
      );
    }
  }
}
