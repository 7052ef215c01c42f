// Doubts about the tracer's own track, within each piece.

import { goesRound } from './channel.js';
import { Compass } from './compass.js';
import { doubtLongStep, longestStep } from './long-steps.js';
import { median, Outliers, UsualInterval } from './outliers.js';
import { counted, type Reading, roughly, rounded } from './reading.js';
import { placeOf, type Setup, type Snapshot } from './snapshot.js';

const PASSES = '; if the tracer is taken back for another pass, give --passes';
const OPENING_STEPS = 16;
/** A step of this many times the usual is kept out of the drift. */
const WILD = 10;
/** A pass whose length is within this share of the window's has gone from edge to edge. */
const EDGES = 0.2;
const FEWEST_CROSSINGS = 8;

export class TracerWatch {
  private readonly compass = new Compass();
  private readonly outliers = new Outliers();
  private readonly interval = new UsualInterval();
  private readonly last = { time: NaN, x: NaN };
  /** The steps so far, and those that were not wild, which give the drift. */
  private readonly all = { count: 0, distance: 0, duration: 0 };
  private readonly tame = { count: 0, distance: 0, duration: 0, squares: 0 };
  private readonly waiting: { snapshot: Snapshot; row: number; step: number; elapsed: number; intervals: number }[] =
    [];

  /** Where the piece began, the width of its window, and how many pieces have gone from edge to edge. */
  private readonly view = { entry: NaN, width: NaN, crossings: 0 };

  /** The next frame begins a piece. */
  interrupt(): void {
    const { view, last } = this;
    if (Math.abs(Math.abs(last.x - view.entry) / view.width - 1) < EDGES) view.crossings++;
    this.last.x = NaN;
    this.compass.interrupt();
  }

  see(snapshot: Snapshot, row: number, z: number): void {
    const { last } = this;
    const { time, positions } = snapshot;
    if (snapshot.resumedFrom) this.interrupt();
    if (!Number.isNaN(last.x)) this.judge(snapshot, row, positions.x[row] - last.x, time - last.time);
    else {
      const [from, to] = snapshot.setup.params.window ?? [NaN, NaN];
      Object.assign(this.view, { entry: positions.x[row], width: to - from });
    }
    last.time = time;
    last.x = positions.x[row];
    this.compass.see(snapshot, row, z);
  }

  finish(setup: Setup, reading: Reading): void {
    const { tame, interval } = this;
    this.weighWaiting();
    const found = this.outliers.find(interval.value, 2 * Math.abs((tame.distance / tame.duration) * interval.value));
    if (found && !reading.hasRemarked('unwrap', 'leap', 'period'))
      reading.remarkOnAll(
        'tracer step',
        `${found.where}, where its steps usually vary by ${roughly(found.usual)} (${counted(found.count, 'such step')}). ` +
          `That counts as motion: check the ${setup.params.format === 'table' ? `tracking${PASSES}` : 'run'}`,
      );
    this.checkEdges(reading);
    this.compass.finish(setup, reading);
  }

  /** A pass lasts from the first entry to the last exit, so it holds the tracer's dithering at both edges. */
  private checkEdges(reading: Reading): void {
    this.interrupt();
    const { tame, view, interval } = this;
    const variance = tame.squares / tame.count;
    const missed = (view.crossings * variance) / Math.abs((tame.distance / tame.duration) * interval.value);
    if (view.crossings < FEWEST_CROSSINGS || !(missed > 2 * Math.sqrt(variance * tame.count))) return;
    reading.remarkOnAll(
      'edges',
      `the velocity may be about ${Math.round((100 * missed) / Math.abs(tame.distance))}% too small, which is more than its error: the tracer lingers ` +
        'at the edges of the view on each pass. To avoid that, end each track where it first reaches a line inside the view',
    );
  }

  private judge(snapshot: Snapshot, row: number, step: number, elapsed: number): void {
    const { all, interval } = this;
    const { reading, positions, setup } = snapshot;
    const { format } = setup.params;
    interval.add(elapsed);
    const intervals = Math.max(1, elapsed / interval.value);
    if (intervals > 1.5 && goesRound(this.last.x, positions.x[row], setup.params))
      reading.first.remark(
        'round',
        () =>
          `the tracer is taken to have gone once round the loop while out of view, before the frame on line ${snapshot.line}. ` +
          'Overtakes in that time may be missed: to use only the time in view, give --passes',
      );
    else if (Math.abs(step) > longestStep(snapshot))
      doubtLongStep(
        { ...snapshot, reading: reading.first },
        positions.ids[row],
        step,
        format === 'table' ? PASSES : '',
      );
    else if (snapshot.wrapped && all.count >= 2) this.checkDrift(snapshot, (all.distance / all.duration) * elapsed);
    all.count++;
    all.distance += step;
    all.duration += elapsed;
    this.waiting.push({ snapshot, row, step, elapsed, intervals });
    if (all.count >= OPENING_STEPS) this.weighWaiting();
  }

  private weighWaiting(): void {
    const { tame, waiting } = this;
    // A wild step may be among the first, so they are judged by their medians.
    if (tame.count === 0 && waiting.length > 0) {
      const drift = median(waiting.map(({ step, elapsed }) => step / elapsed));
      const spread = median(waiting.map(({ step, elapsed }) => Math.abs(step - drift * elapsed)));
      const duration = waiting.length * this.interval.value;
      Object.assign(tame, { count: 1, squares: (2 * spread) ** 2, distance: drift * duration, duration });
    }
    for (const { snapshot, row, step, elapsed, intervals } of waiting) {
      // Over a gap, a diffusing particle strays by the root of the time.
      const excess = Math.abs(step - (tame.distance / tame.duration) * elapsed) / Math.sqrt(intervals);
      this.outliers.add({ step, longest: excess, count: 1, squares: excess ** 2 }, this.interval.value, () => {
        const { reading, positions } = snapshot;
        const file = reading.isOneOfSeveral ? `${reading.path}: ` : '';
        return `${file}the tracer ${reading.cast.nameOf(positions.ids[row])} moves by ${roughly(step)} ${placeOf(snapshot, row)}`;
      });
      const wild = (WILD ** 2 * tame.squares) / tame.count || Infinity;
      tame.count++;
      tame.squares += Math.min(wild, excess ** 2);
      if (excess ** 2 > wild) continue;
      tame.distance += step;
      tame.duration += elapsed;
    }
    waiting.length = 0;
  }

  /** Over a long interval the tracer may go right round, and seem hardly to have moved. */
  private checkDrift({ reading, line, setup }: Snapshot, expected: number): void {
    const { length } = setup.params;
    if (length !== null && Math.abs(expected) > length / 2)
      reading.first.remark(
        'unwrap',
        () =>
          `the frames may be too far apart to unwrap: at its speed so far, the tracer moves ${roughly(Math.abs(expected))} ` +
          `to reach the frame on line ${line}, over half of the period ${rounded(length)}`,
      );
  }
}
