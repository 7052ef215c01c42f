import { goesRound } from '../channel.js';
import { counted, roughly, rounded } from '../messages.js';
import type { Reading } from '../reading.js';
import { placeOf, type RecordingSetup, type Snapshot } from '../snapshot.js';
import { longestSafeStep } from '../tracking/unwrapper.js';
import { MISSED_FRAME, type Step, UsualInterval, usualStep } from '../tracking/usual-step.js';
import { hasWarnedOfLongSteps, warnOfLongStep } from './long-steps.js';
import { OUTLIER_FACTOR, Outliers } from './outliers.js';

const PASSES_ADVICE = '; if the tracer is taken back for another pass, give --passes';
/** The usual step is first found from this many steps. */
const OPENING_STEPS = 16;
/** The first standard deviation, in median distances from the drift. It errs high, as the opening is short. */
const DEVIATION_PER_SPREAD = 2;
/** The tracer's speed so far means nothing before this many steps. */
const STEPS_FOR_A_SPEED = 2;
/** A pass whose length is within this share of the window's has gone from edge to edge. */
const EDGE_TO_EDGE = 0.2;
/** With fewer passes from edge to edge, their bias is too uncertain to state. */
const FEWEST_CROSSINGS = 8;
/** The bias from the edges draws a warning from this many standard errors of the velocity. */
const EDGE_BIAS_ERRORS = 2;

interface TracerStep extends Step {
  /** The frame that it leads to, and the tracer's row there. */
  snapshot: Snapshot;
  row: number;
  /** How many usual intervals it took, and at least 1. */
  intervals: number;
}

/** Warns of steps of the tracer that are too long or stand apart, and of the bias of passes from edge to edge. */
export class TracerStepCheck {
  private readonly outliers = new Outliers();
  private readonly interval = new UsualInterval();
  private readonly last = { time: NaN, x: NaN };
  private readonly all = { count: 0, distance: 0, duration: 0 };
  /** Sums that give the drift and the variance. An outlier adds nothing to the first, and little to the second. */
  private readonly clipped = { count: 0, distance: 0, duration: 0, squares: 0 };
  /** Steps that wait until the usual step is known. */
  private readonly waiting: TracerStep[] = [];
  /** Where the piece began, the width of its window, and how many pieces have gone from edge to edge. */
  private readonly view = { entry: NaN, width: NaN, crossings: 0 };

  /** The next frame does not follow from the last. */
  interrupt(): void {
    const { view, last } = this;
    if (Math.abs(Math.abs(last.x - view.entry) / view.width - 1) < EDGE_TO_EDGE) view.crossings++;
    last.x = NaN;
  }

  see(snapshot: Snapshot, row: number): void {
    const { last, all, interval } = this;
    const { time, positions, setup } = snapshot;
    const x = positions.x[row];
    if (Number.isNaN(last.x)) {
      const [from, to] = setup.params.window ?? [NaN, NaN];
      Object.assign(this.view, { entry: x, width: to - from });
    } else {
      const elapsed = time - last.time;
      interval.add(elapsed);
      const step = { snapshot, row, step: x - last.x, elapsed, intervals: Math.max(1, elapsed / interval.value) };
      this.checkLength(step);
      all.count++;
      all.distance += step.step;
      all.duration += elapsed;
      this.waiting.push(step);
      if (all.count >= OPENING_STEPS) this.compareWaiting();
    }
    last.time = time;
    last.x = x;
  }

  finish({ params }: RecordingSetup, reading: Reading): void {
    this.compareWaiting();
    const found = this.outliers.find(this.interval.value, this.drift);
    if (found && !hasWarnedOfLongSteps(reading))
      reading.warnOfAll(
        'tracer step',
        `${found.where}, where its steps usually vary by ${roughly(found.usual)} (${counted(found.count, 'such step')}). ` +
          `That counts as motion: check the ${params.format === 'table' ? `tracking${PASSES_ADVICE}` : 'run'}`,
      );
    this.interrupt();
    this.checkEdges(reading);
  }

  private get drift(): number {
    return this.clipped.distance / this.clipped.duration;
  }

  /** Warns of a step that may have been unwrapped wrongly, or that hides a lap. */
  private checkLength({ snapshot, row, step, elapsed, intervals }: TracerStep): void {
    const { positions, setup, line, wrapped } = snapshot;
    const { format, length } = setup.params;
    const reading = snapshot.reading.first;
    // Over a long interval the tracer may go right round, and seem hardly to have moved.
    const expected = Math.abs((this.all.distance / this.all.duration) * elapsed);
    if (intervals > MISSED_FRAME && goesRound(this.last.x, positions.x[row], setup.params))
      reading.warn(
        'round',
        () =>
          `the tracer is taken to have gone once round the loop while out of view, before the frame on line ${line}. ` +
          'Overtakes in that time may be missed: to use only the time in view, give --passes',
      );
    else if (Math.abs(step) > longestSafeStep(snapshot))
      warnOfLongStep(reading, snapshot, positions.ids[row], step, format === 'table' ? PASSES_ADVICE : '');
    else if (wrapped && length !== null && this.all.count >= STEPS_FOR_A_SPEED && expected > length / 2)
      reading.warn(
        'unwrap',
        () =>
          `the frames may be too far apart to unwrap: at its speed so far, the tracer moves ${roughly(expected)} ` +
          `to reach the frame on line ${line}, over half of the period ${rounded(length)}`,
      );
  }

  /** Compares the waiting steps with the usual step, and then lets them refine it. */
  private compareWaiting(): void {
    const { clipped, waiting } = this;
    if (clipped.count === 0 && waiting.length > 0) {
      const { drift, spread } = usualStep(waiting);
      const duration = waiting.length * this.interval.value;
      Object.assign(clipped, {
        count: 1,
        squares: (DEVIATION_PER_SPREAD * spread) ** 2,
        distance: drift * duration,
        duration,
      });
    }
    for (const { snapshot, row, step, elapsed, intervals } of waiting) {
      // Over a gap, a diffusing particle strays by the root of the time.
      const excess = Math.abs(step - this.drift * elapsed) / Math.sqrt(intervals);
      this.outliers.add({ step, longest: excess, count: 1, squares: excess ** 2 }, this.interval.value, () => {
        const { reading, positions } = snapshot;
        const file = reading.isOneOfSeveral ? `${reading.path}: ` : '';
        return `${file}the tracer ${reading.particles.nameOf(positions.ids[row])} moves by ${roughly(step)} ${placeOf(snapshot, row)}`;
      });
      const largestSquare = (OUTLIER_FACTOR ** 2 * clipped.squares) / clipped.count || Infinity;
      clipped.count++;
      clipped.squares += Math.min(largestSquare, excess ** 2);
      if (excess ** 2 > largestSquare) continue;
      clipped.distance += step;
      clipped.duration += elapsed;
    }
    waiting.length = 0;
  }

  /** A pass lasts from the first entry to the last exit, so it holds the tracer's dithering at both edges. */
  private checkEdges(reading: Reading): void {
    const { clipped, view, interval } = this;
    const variance = clipped.squares / clipped.count;
    const missed = (view.crossings * variance) / Math.abs(this.drift * interval.value);
    if (view.crossings < FEWEST_CROSSINGS || !(missed > EDGE_BIAS_ERRORS * Math.sqrt(variance * clipped.count))) return;
    reading.warnOfAll(
      'edges',
      `the velocity may be about ${Math.round((100 * missed) / Math.abs(clipped.distance))}% too small, which is more than its error: the tracer lingers ` +
        'at the edges of the view on each pass. To avoid that, end each track where it first reaches a line inside the view',
    );
  }
}
