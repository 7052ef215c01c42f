// Follows each particle from one sighting to the next, to unwrap it and to doubt the bath's steps.

import { wrap } from './channel.js';
import { Gauge, undone } from './jumps.js';
import { doubtLongStep, longestStep } from './long-steps.js';
import { Outliers, type Steps, UsualInterval } from './outliers.js';
import { counted, type Reading, roughly } from './reading.js';
import { Slots } from './slots.js';
import { placeOf, type Setup, type Snapshot } from './snapshot.js';

/** A track's numbers: its unwrapped x, the periods added to it, when it was last seen, and when it last was a tracer. */
const [PLACE, LAPS, SEEN, DRIVEN, TRACK_SIZE] = [0, 1, 2, 3, 4];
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

function noteLongest(kind: Tally, excess: number, row: number, step: number): void {
  kind.longest = excess;
  kind.row = row;
  kind.step = step;
}

function settle(kind: Tally): void {
  kind.gauge.learn(kind.longest, kind.distance, kind.duration);
  kind.count = kind.distance = kind.duration = kind.squares = kind.longest = 0;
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
    const { time, positions } = snapshot;
    const { ids, x } = positions;
    const { slots, bath, time: before } = this;
    slots.locate(ids);
    const { values, rows } = slots;
    for (const { id } of snapshot.tracers) values[rows[ids.indexOf(id)] + DRIVEN] = time;
    this.interval.add(time - before);
    // Nearly every row is a short step of the bath since the last frame, and those take the quick way.
    const period = this.period ?? 0;
    const expected = bath.gauge.drift * (time - before);
    const short = Math.min(longestStep(snapshot), (period || Infinity) / 2 - Math.abs(expected));
    const perInterval = Math.min(1, this.interval.value / (time - before));
    let [count, distance, squares] = [0, 0, 0];
    for (let row = 0; row < ids.length; row++) {
      const at = rows[row];
      const place = x[row] + values[at + LAPS] * period;
      const step = place - values[at + PLACE];
      if (!(Math.abs(step) < short) || values[at + SEEN] !== before || values[at + DRIVEN] === time) {
        this.follow(snapshot, row, at);
        continue;
      }
      x[row] = values[at + PLACE] = place;
      values[at + SEEN] = time;
      count++;
      distance += step;
      squares += step * step;
      const excess = Math.abs(step - expected) * perInterval;
      if (excess > bath.longest) noteLongest(bath, excess, row, step);
    }
    if (count > 0) {
      bath.count += count;
      bath.distance += distance;
      bath.duration += count * (time - before);
      bath.squares += Math.max(0, squares - 2 * expected * distance + count * expected ** 2) * perInterval ** 2;
      this.steps.other += count;
      this.steps.otherSquares += squares;
    }
    this.time = time;
    this.closeFrame(snapshot);
  }

  private follow(snapshot: Snapshot, row: number, at: number): void {
    const { time, positions, wrapped } = snapshot;
    const { steps } = this;
    const { values } = this.slots;
    const period = this.period ?? 0;
    const last = values[at + PLACE];
    const afterGap = values[at + SEEN] !== this.time;
    const elapsed = time - values[at + SEEN];
    const kind = values[at + DRIVEN] === time ? this.tracers : this.bath;
    const expected = kind.gauge.drift * elapsed;
    const intervals = Math.max(1, elapsed / this.interval.value);
    const known = values[at + LAPS] || 0;
    let step = positions.x[row] + known * period - last;
    let laps = 0;
    if (period > 0 && !Number.isNaN(last)) {
      if (wrapped) laps = this.lapsOfWrapped(snapshot, row, last, step, afterGap);
      else if (Math.abs(step - expected) > period / 2)
        laps = -undone(snapshot, row, kind.gauge.lapsIn(step - expected, intervals, period));
    }
    positions.x[row] += (known + laps) * period;
    values[at + PLACE] = positions.x[row];
    values[at + LAPS] = known + laps;
    values[at + SEEN] = time;
    step = positions.x[row] - last;
    if (Number.isNaN(step)) return;
    if (laps === 0) {
      steps.other++;
      steps.otherSquares += step * step;
    } else if (wrapped && !afterGap) {
      steps.seam++;
      steps.seamSquares += step * step;
    }
    if (kind === this.bath && Math.abs(step) > longestStep(snapshot)) {
      this.doubtBath(snapshot, row, step, afterGap);
      return;
    }
    const excess = Math.abs(step - expected) / intervals;
    kind.count++;
    kind.distance += step;
    kind.duration += elapsed;
    kind.squares += excess * excess;
    if (excess > kind.longest) noteLongest(kind, excess, row, step);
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
    settle(this.tracers);
    settle(this.bath);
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
