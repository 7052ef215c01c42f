// Follows each particle from one sighting to the next, to unwrap it and to doubt the bath's steps.

import { wrap } from './channel.js';
import { Gauge, ROLL_OVER } from './jumps.js';
import { Outliers, type Steps, UsualInterval } from './outliers.js';
import { counted, type Reading, roughly, rounded } from './reading.js';
import { Slots } from './slots.js';
import { placeOf, type Setup, type Snapshot } from './snapshot.js';

/** A track's numbers: its unwrapped x, the periods added to it, when it was last seen, and when it last was a tracer. */
const [PLACE, LAPS, SEEN, DRIVEN, TRACK_SIZE] = [0, 1, 2, 3, 4];
/** A step of over this share of the period could as well have gone the other way round. */
export const SAFE_STEP = 0.25;
/** Long steps cross the seam more often, but not by this factor. */
const SEAM_RATIO = 5;

/** What a frame's steps add up to. */
interface Tally extends Steps {
  gauge: Gauge;
  distance: number;
  duration: number;
  /** The row of the longest. */
  row: number;
}

const tally = (): Tally => ({
  gauge: new Gauge(),
  count: 0,
  distance: 0,
  duration: 0,
  squares: 0,
  longest: 0,
  row: 0,
  step: 0,
});

/** Warns of a step that is too long for the channel. */
export function doubtLongStep(snapshot: Snapshot, id: number, step: number, advice = ''): void {
  const { reading, line, setup } = snapshot;
  const { length } = setup.params;
  const where = `particle ${reading.cast.nameOf(id)} moves by ${roughly(Math.abs(step))} to reach the frame on line ${line}`;
  if (length !== null && snapshot.wrapped)
    reading.remark(
      'unwrap',
      () =>
        `the frames may be too far apart to unwrap: ${where}, over a quarter of the period ${rounded(length)}. ` +
        `Save frames more often, or save unwrapped positions or image flags${advice}`,
    );
  else
    reading.remark(
      'leap',
      () => `${where}, over half of the channel. If positions wrap around, give the true period with --length${advice}`,
    );
}

/** The longest step that draws no doubt. Without a period, a longer one looks like a jump from end to end. */
export function longestStep({ wrapped, setup: { params, extent = Infinity } }: Snapshot): number {
  if (params.length === null) return extent / 2;
  return wrapped ? SAFE_STEP * params.length : Infinity;
}

export class Tracks {
  private readonly slots = new Slots(TRACK_SIZE);
  private readonly tracers = tally();
  private readonly bath = tally();
  private readonly outliers = new Outliers();
  private readonly interval = new UsualInterval();
  private time = NaN;
  /** Steps across the period's seam, and the other steps, each with their summed squares. */
  private readonly steps = { seam: 0, seamSquares: 0, other: 0, otherSquares: 0 };
  private readonly period: number | null;

  /** `opening` is the recording's first frames. */
  constructor(
    private readonly setup: Setup,
    opening: Snapshot[],
  ) {
    this.period = setup.params.length;
    if (this.period === null || opening.every(({ wrapped }) => wrapped)) return;
    this.tracers.gauge.calibrate(opening, true);
    this.bath.gauge.calibrate(opening, false);
  }

  /** How many particles have been seen. */
  get count(): number {
    return this.slots.count;
  }

  /** Unwraps a frame's x in place. */
  unwrap(snapshot: Snapshot): void {
    const { time, positions, wrapped } = snapshot;
    const { ids, x } = positions;
    const { slots, period, steps, tracers, bath } = this;
    slots.locate(ids);
    const { values, rows } = slots;
    for (const { id } of snapshot.tracers) values[rows[ids.indexOf(id)] + DRIVEN] = time;
    const sinceLast = time - this.time;
    this.interval.add(sinceLast);
    const perInterval = 1 / this.interval.value;
    const limit = longestStep(snapshot);
    const half = period === null ? Infinity : period / 2;
    for (let row = 0; row < ids.length; row++) {
      const at = rows[row];
      const last = values[at + PLACE];
      const elapsed = time - values[at + SEEN];
      values[at + SEEN] = time;
      if (Number.isNaN(last)) {
        values[at + LAPS] = 0;
        values[at + PLACE] = x[row];
        continue;
      }
      const kind = values[at + DRIVEN] === time ? tracers : bath;
      const expected = kind.gauge.drift * elapsed;
      const intervals = Math.max(1, elapsed * perInterval);
      const known = values[at + LAPS];
      let laps = known;
      let step = x[row] + laps * (period ?? 0) - last;
      if (wrapped ? Math.abs(step) >= half || elapsed > sinceLast : Math.abs(step - expected) > half) {
        if (!wrapped) laps -= this.jumpIn(snapshot, row, kind.gauge.lapsIn(step - expected, intervals, 2 * half));
        else if (period !== null) laps += this.lapsOfWrapped(snapshot, row, last, step, elapsed > sinceLast);
        values[at + LAPS] = laps;
        step = x[row] + laps * (period ?? 0) - last;
      }
      x[row] += laps * (period ?? 0);
      values[at + PLACE] = x[row];
      if (Math.abs(step) > limit && kind === bath) {
        this.doubtBath(snapshot, row, step, elapsed > sinceLast);
        continue;
      }
      if (laps === known) {
        steps.other++;
        steps.otherSquares += step * step;
      } else if (wrapped && elapsed === sinceLast) {
        steps.seam++;
        steps.seamSquares += step * step;
      }
      const excess = Math.abs(step - expected) / intervals;
      kind.count++;
      kind.distance += step;
      kind.duration += elapsed;
      kind.squares += excess * excess;
      if (excess > kind.longest) [kind.longest, kind.row, kind.step] = [excess, row, step];
    }
    this.time = time;
    this.closeFrame(snapshot);
  }

  /** Takes up the positions that a restart gives for the last frame's time, each in the image nearest to the old one. */
  resume({ ids, x }: Snapshot['positions']): void {
    const { slots, period } = this;
    slots.locate(ids);
    const { values, rows } = slots;
    for (let row = 0; row < ids.length; row++) {
      const laps = (period && Math.round((values[rows[row] + PLACE] - x[row]) / period)) || 0;
      x[row] += laps * (period ?? 0);
      values.set([x[row], laps, this.time], rows[row]);
    }
  }

  finish(reading: Reading): void {
    this.checkPeriod(reading);
    const found = this.outliers.find(this.interval.value, 2 * Math.abs(this.bath.gauge.drift * this.interval.value));
    if (found && !reading.hasRemarked('unwrap', 'leap', 'period'))
      reading.remark(
        'bath step',
        () =>
          `${found.where}, where the bath's usual step is ${roughly(found.usual)} (${counted(found.count, 'such frame')})`,
      );
  }

  private closeFrame(snapshot: Snapshot): void {
    const { count, row, step, distance } = this.bath;
    snapshot.bathStep = count > 0 ? distance / count : 0;
    this.outliers.add(
      this.bath,
      this.interval.value,
      () =>
        `particle ${snapshot.reading.cast.nameOf(snapshot.positions.ids[row])} moves by ${roughly(step)} ${placeOf(snapshot, row)}`,
    );
    for (const kind of [this.tracers, this.bath]) {
      kind.gauge.learn(kind.longest, kind.distance, kind.duration);
      kind.count = kind.distance = kind.duration = kind.squares = kind.longest = 0;
    }
  }

  /** The shortest way round; but one who leaves a window at one end and returns at the other has gone round the back. */
  private lapsOfWrapped({ positions }: Snapshot, row: number, last: number, step: number, afterGap: boolean): number {
    const { window } = this.setup.params;
    const period = this.period as number;
    if (!window || !afterGap) return Math.round(-step / period);
    const width = window[1] - window[0];
    const fromMiddle = (x: number): number =>
      wrap(x - (positions.stage?.[row] ?? 0) - window[0] - width / 2 + period / 2, period) - period / 2;
    const across = fromMiddle(last + step) - fromMiddle(last);
    return Math.round((across - step) / period) - (Math.abs(across) > width / 2 ? Math.sign(across) : 0);
  }

  private jumpIn(snapshot: Snapshot, row: number, laps: number): number {
    if (laps === 0) return 0;
    const { reading, positions, setup } = snapshot;
    const who = `${setup.params.format === 'table' ? 'particle' : 'atom'} ${reading.cast.nameOf(positions.ids[row])}`;
    const where = placeOf(snapshot, row);
    const cause = laps % ROLL_OVER === 0 ? "LAMMPS's image flags roll over" : 'image flags are reset';
    reading.remark(
      cause,
      (count) =>
        `undid ${counted(count, 'jump')} of whole periods, as when ${cause}: ${who} jumps by ${counted(laps, 'period')} ${where}`,
    );
    return laps;
  }

  private doubtBath(snapshot: Snapshot, row: number, step: number, afterGap: boolean): void {
    const id = snapshot.positions.ids[row];
    if (!afterGap || !this.setup.params.window) doubtLongStep(snapshot, id, step);
    // It left the window at one end and came back at the other, without passing the tracer.
    else if (this.period === null) snapshot.returned = [...(snapshot.returned ?? []), id];
  }

  /** A period that the user gave wrongly adds its error to every step across the seam. */
  private checkPeriod(reading: Reading): void {
    const { seam, seamSquares, other, otherSquares } = this.steps;
    const { boxed, extent } = this.setup;
    const [across, usual] = [Math.sqrt(seamSquares / seam), Math.sqrt(otherSquares / other)];
    if (boxed || !(across > SEAM_RATIO * usual)) return;
    reading.remark(
      'period',
      () =>
        `check --length ${this.period}: steps across the period are about ${roughly(across)} long and others ${roughly(usual)}` +
        (extent === undefined ? '' : `, and the positions spread over ${roughly(extent)}`),
    );
  }
}
