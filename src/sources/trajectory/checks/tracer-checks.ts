import { counted, rounded } from '../messages.js';
import type { StreamTimes, TracerSegment } from '../pieces/frames-to-events.js';
import type { Reading } from '../reading.js';
import type { RecordingSetup, Snapshot } from '../snapshot.js';
import { directionAdvice } from './direction/direction-check.js';
import { TracerPath } from './direction/tracer-path.js';
import { TracerStepCheck } from './tracer-step-check.js';

/** One interval between frames draws a warning if it is over this share of the whole time. */
const LARGEST_INTERVAL_SHARE = 0.2;
/** It must also be this many times the mean interval, as any interval is a large share of a few frames. */
const LARGEST_INTERVAL_RATIO = 20;

/** The checks of the frames that are measured, piece after piece: the tracer's absences, steps and direction. */
export class TracerChecks {
  private readonly steps = new TracerStepCheck();
  private readonly path = new TracerPath();
  private readonly frames = { all: 0, withTracer: 0 };
  private segment?: TracerSegment;
  private setup?: RecordingSetup;

  constructor(private readonly reading: Reading) {}

  see(snapshot: Snapshot, segment: TracerSegment): void {
    const { positions, setup, tracers } = snapshot;
    if (positions.ids.length > 0 || setup.params.format !== 'table') this.frames.all++;
    if (snapshot.gapFrom !== undefined) warnOfFrameGap(snapshot);
    const sighting = tracers.find(({ id }) => id === segment.tracer);
    if (!sighting) return;
    if (segment !== this.segment || snapshot.resumedFrom) {
      this.steps.interrupt();
      this.path.interrupt();
    }
    this.segment = segment;
    this.setup ??= setup;
    this.frames.withTracer++;
    const row = positions.ids.indexOf(segment.tracer);
    this.steps.see(snapshot, row);
    this.path.add(snapshot, row, sighting.z);
  }

  finish({ from, to, longest }: StreamTimes, isPooled: boolean): void {
    const { reading, frames } = this;
    const setup = this.setup as RecordingSetup;
    if (frames.withTracer < frames.all)
      reading.warnOfAll(
        'tracer',
        `the tracer is missing from ${frames.all - frames.withTracer} of ${counted(frames.all, 'frame')}, which averages over frames leave out` +
          (isPooled ? '' : `; it is seen from time ${rounded(from)} to ${rounded(to)}`),
      );
    const share = longest.interval / (to - from);
    if (share > LARGEST_INTERVAL_SHARE && share * frames.withTracer > LARGEST_INTERVAL_RATIO)
      reading.warnOfAll(
        'interval',
        `the interval before the frame on line ${longest.line} is ${Math.round(100 * share)}% of the time, so the two frames ` +
          'beside it weigh heavily in averages and their error bars cannot be trusted',
      );
    this.steps.finish(setup, reading);
    const advice = directionAdvice(this.path, setup);
    if (advice) reading.warnOfAll('direction', advice);
  }
}

function warnOfFrameGap({ reading, gapFrom, number }: Snapshot): void {
  reading.first.warn(
    'hole',
    (count) =>
      `the recording has ${counted(count, 'hole')}, from frame ${gapFrom} to ${number}${count > 1 ? ' and later' : ''}: ` +
      'averages over frames leave that time out, and overtakes in it may be missed',
  );
}
