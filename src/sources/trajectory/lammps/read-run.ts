// Gives the frames of a simulation, from a LAMMPS dump or an XYZ file, one clock and one channel.

import { type Channel, Extent, isWrapped, readingParams, straighten } from '../channel.js';
import { quoted, roughly, rounded } from '../messages.js';
import type { Reading } from '../reading.js';
import type { RecordingSetup, Snapshot } from '../snapshot.js';
import { type Box, channelOf, checkSameChannel, isPeriodic, PRINTING_ERROR } from './box.js';
import { DumpClock } from './dump-clock.js';
import type { DumpFrame } from './dump-frame.js';

/** A run's frames, a few at a time. A second call reads them again, and gives no warnings. */
export type FrameSource = () => AsyncIterable<DumpFrame[]>;

/** A period that is off the mean by more than this share is worth a warning. */
const NOTICEABLE = 1e-3;

const lengthOf = ({ bounds: [[low, high]] }: Box, { settings }: Reading): number => settings.scale * (high - low);

class Run {
  private readonly setup: RecordingSetup;
  private readonly clock: DumpClock;
  private readonly firstChannel: Channel | undefined;
  private readonly count: number;
  private latest?: DumpFrame;
  private box: Box | undefined;
  private readonly lengths = { sum: 0, count: 0 };
  private readonly spread = { lowest: Infinity, highest: -Infinity };

  constructor(
    private readonly first: DumpFrame,
    found: Channel & Pick<RecordingSetup, 'extent'>,
  ) {
    const { reading, format, box, units, time } = first;
    const { scale, dt: given, length } = reading.settings;
    const dt = time === undefined ? (given ?? 1) : null;
    if (dt === null && given)
      reading.warn(
        'dt',
        () =>
          `the ${format === 'xyz' ? 'file' : 'dump'} holds times, so --dt is not used${format === 'xyz' ? '; to use it, give --columns frame=KEY or frame=order' : ''}`,
      );
    if (length && found.length && Math.abs(length - found.length) > PRINTING_ERROR * length)
      throw reading.fault(
        box?.line,
        `the box has the period ${rounded(found.length)} along ${reading.settings.axis}: leave out --length`,
      );
    const { extent, ...channel } = found;
    const params = { format, ...readingParams(reading.settings), ...channel, scale, dt, ...(units && { units }) };
    const periodsAcross = [1, 2].map((axis) =>
      box?.boundaries[axis] === 'pp' ? scale * (box.bounds[axis][1] - box.bounds[axis][0]) : null,
    );
    this.setup = { params, extent, periodsAcross, boxed: isPeriodic(box, reading) };
    this.clock = new DumpClock(dt);
    this.firstChannel = channelOf(box, reading);
    this.count = first.rows.positions.ids.length;
    this.box = box;
  }

  snapshotOf(frame: DumpFrame): Snapshot {
    const { setup } = this;
    const { reading, line, box, rows, units } = frame;
    const { positions, tracers } = rows;
    if (box !== this.box) checkSameChannel(this.firstChannel, box, reading);
    this.box = box;
    if (units && setup.params.units && units !== setup.params.units)
      throw reading.fault(line, `the units are ${quoted(units)} here, but not throughout`);
    this.checkAtoms(frame);
    if (positions.ids.length !== this.count)
      reading.warn('count', () => `the number of atoms changes on line ${line}: those left out count as absent`);
    if (isPeriodic(box, reading)) this.scaleToPeriod(positions.x, box, reading);
    straighten(positions, setup.params);
    const { time, step, repeated } = this.clock.timeOf(frame);
    const { spread } = this;
    const wasWrapped = isWrapped(!frame.wrapped, spread.highest - spread.lowest, setup.params);
    for (let row = 0; frame.wrapped && row < positions.x.length; row++) {
      if (positions.x[row] < spread.lowest) spread.lowest = positions.x[row];
      if (positions.x[row] > spread.highest) spread.highest = positions.x[row];
    }
    const wrapped = isWrapped(!frame.wrapped, spread.highest - spread.lowest, setup.params);
    return {
      time,
      number: step,
      reading,
      line,
      positions,
      tracers,
      wrapped,
      spreadsOut: wasWrapped && !wrapped,
      setup,
      repeated,
      bathStep: NaN,
    };
  }

  /** A box that began to breathe late has kept its first length. */
  finish(): void {
    const { length } = this.setup.params;
    const mean = this.lengths.sum / this.lengths.count;
    if (length && Math.abs(mean / length - 1) > NOTICEABLE)
      this.first.reading.warn(
        'breathing',
        () =>
          `the box's length changes, and lengths are scaled to its first, ${rounded(length)}; ` +
          `in its mean of ${rounded(mean)} they would be ${roughly(100 * Math.abs(mean / length - 1))}% ${mean > length ? 'longer' : 'shorter'}`,
      );
  }

  private checkAtoms(frame: DumpFrame): void {
    const { reading, line, time, step = time, rows, typeOrder } = frame;
    if (typeOrder !== this.first.typeOrder)
      throw reading.fault(
        line,
        'a row changes its species in this frame, so the rows are not in a fixed order, and ids are needed to follow ' +
          'the atoms: save the property id. If the atoms themselves change, give --columns id=order',
      );
    // Processors' files that were joined go back to the first step, or repeat each.
    const earlier = [this.latest, this.latest && this.first].find(
      (other) => other && step !== undefined && (other.step ?? other.time) === step,
    );
    this.latest = frame;
    if (!earlier) return;
    const [before, now] = [new Set(earlier.rows.positions.ids), rows.positions.ids];
    if (before.size + now.length > 0 && !now.some((id) => before.has(id)))
      throw reading.fault(
        line,
        `step ${step} comes again with other atoms, so this is no restart, but the files of several processors joined ` +
          'into one, as by cat. Give those files themselves, as in analyze dump.*',
      );
  }

  /** Scales a breathing box to one length. An unwrapped position would otherwise swing with every lap that it holds. */
  private scaleToPeriod(x: Float64Array, box: Box, reading: Reading): void {
    const [length, period] = [lengthOf(box, reading), this.setup.params.length as number];
    this.lengths.sum += length;
    this.lengths.count++;
    if (length === period) return;
    const [low, origin] = [box, this.first.box as Box].map(({ bounds }) => reading.settings.scale * bounds[0][0]);
    for (let row = 0; row < x.length; row++) x[row] = origin + ((x[row] - low) * period) / length;
  }
}

/** Reads the whole run once more if its first frames do not give its channel. */
async function findChannel(head: DumpFrame[], source: FrameSource): Promise<Channel & Pick<RecordingSetup, 'extent'>> {
  const [{ box, reading }] = head;
  const channel = channelOf(box, reading);
  const breathes =
    isPeriodic(box, reading) &&
    head.some(
      (frame) => frame.box && Math.abs(lengthOf(frame.box, reading) / lengthOf(box, reading) - 1) > PRINTING_ERROR,
    );
  if (channel && !breathes) return channel;
  const extent = new Extent(reading.settings);
  const lengths = { sum: 0, count: 0 };
  for await (const frames of source()) {
    for (const frame of frames) {
      const { x, y } = frame.rows.positions;
      if (!channel) for (let row = 0; row < x.length; row++) extent.add(x[row], y[row]);
      else if (frame.box) lengths.sum += lengthOf(frame.box, reading);
      lengths.count++;
    }
  }
  if (channel) return { ...channel, length: reading.settings.length ?? lengths.sum / lengths.count };
  if (extent.size() === 0)
    throw reading.fault(undefined, 'its atoms are all at one place along the channel: check --axis');
  return { ...extent.channel(), extent: extent.size() };
}

/** A run's snapshots, a few at a time. */
export async function* readRun(source: FrameSource): AsyncGenerator<Snapshot[]> {
  let run: Run | undefined;
  let waiting: DumpFrame[] = [];
  const release = async (): Promise<Snapshot[]> => {
    const frames = waiting;
    waiting = [];
    const begun = run ?? new Run(frames[0], await findChannel(frames, source));
    run = begun;
    return frames.map((frame) => begun.snapshotOf(frame));
  };
  for await (const frames of source()) {
    waiting = waiting.length > 0 ? [...waiting, ...frames] : frames;
    // It takes two frames to see that a box breathes.
    if (run || waiting.length > 1) yield await release();
  }
  if (waiting.length > 0) yield await release();
  run?.finish();
}
