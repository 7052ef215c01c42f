import { counted, type Reading, rounded } from './reading.js';

/** Gives a dump's frames their times, across restarts. */
export class DumpClock {
  private last?: { step: number; time: number };
  private timePerStep = NaN;
  /** What is added to the TIME item, which some versions of LAMMPS set to 0 when they restart. */
  private offset = 0;

  constructor(
    private readonly reading: Reading,
    /** Null where the dump holds times. */
    private readonly dt: number | null,
  ) {}

  /** The time of a frame with these TIMESTEP and TIME items, or undefined if the dump has been there before. */
  timeOf(step: number, stated: number | undefined, line: number): number | undefined {
    const { last, dt, reading } = this;
    if ((stated === undefined) === (dt === null))
      throw reading.fault(line, 'some frames have a TIME item and others have none');
    if (last && stated !== undefined) this.followReset(last, step, stated, line);
    const time = stated === undefined ? step * (dt as number) : stated + this.offset;
    // A repeated time may differ in its last digit, having been summed in another order.
    if (last && step <= last.step && (dt !== null || time - last.time <= 1e-12 * Math.abs(time))) {
      const advice = step < last.step && dt !== null ? '; after reset_timestep, dump with "dump_modify time yes"' : '';
      reading.remark(
        advice ? 'rewound' : 'repeated',
        (count) =>
          `dropped ${counted(count, 'frame')} repeated by a restart, from step ${step} on line ${line}, which follows step ${last.step}${advice}`,
      );
      return undefined;
    }
    if (last && step > last.step) this.timePerStep = (time - last.time) / (step - last.step);
    this.last = { step, time };
    return time;
  }

  private followReset(last: { step: number; time: number }, step: number, stated: number, line: number): void {
    const lag = last.time - (stated + this.offset);
    if (step < last.step || (step === last.step ? lag <= 1e-12 * Math.abs(last.time) : lag < 0)) return;
    const time = step === last.step ? last.time : last.time + (step - last.step) * this.timePerStep;
    if (Number.isNaN(time)) throw this.reading.fault(line, `the step goes on to ${step}, but TIME does not advance`);
    this.offset = time - stated;
    this.reading.remark(
      'clock',
      () =>
        `TIME starts again at step ${step} on line ${line}, as after a restart; it is counted on from ${rounded(time)}`,
    );
  }
}
