import { counted, rounded } from '../messages.js';
import type { DumpFrame } from './dump-frame.js';

/** Gives a dump's frames their times, across restarts. */
export class DumpClock {
  private last?: { step: number; time: number };
  private rewound = false;
  private timePerStep = NaN;
  /** What is added to the TIME item, which some versions of LAMMPS set to 0 when they restart. */
  private offset = 0;

  /** `dt` is null where the dump holds times. */
  constructor(private readonly dt: number | null) {}

  /** A frame's time, and whether the dump has been there before. */
  timeOf(frame: DumpFrame): { time: number; step: number; repeated: boolean } {
    const { last, dt } = this;
    const { reading, line, time: stated } = frame;
    // XYZ files may have times alone, or no clock at all.
    const step = frame.step ?? stated ?? (last?.step ?? -1) + 1;
    if ((stated === undefined) === (dt === null))
      throw reading.fault(line, 'some frames have a TIME item and others have none');
    if (last && stated !== undefined) this.followReset(last, step, stated, frame);
    const time = stated === undefined ? step * (dt as number) : stated + this.offset;
    // A repeated time may differ in its last digit, having been summed in another order.
    if (last && step <= last.step && (dt !== null || time - last.time <= 1e-12 * Math.abs(time))) {
      const advice = step < last.step && dt !== null ? '; after reset_timestep, dump with "dump_modify time yes"' : '';
      this.rewound ||= advice !== '';
      reading.warn(
        this.rewound ? 'rewound' : 'repeated',
        (count) =>
          `dropped ${counted(count, 'frame')} repeated by a restart, from step ${step} on line ${line}, which follows step ${last.step}${advice}`,
      );
      return { time, step, repeated: true };
    }
    if (last && step > last.step) this.timePerStep = (time - last.time) / (step - last.step);
    this.last = { step, time };
    this.rewound = false;
    return { time, step, repeated: false };
  }

  private followReset(
    last: { step: number; time: number },
    step: number,
    stated: number,
    { reading, line, format }: DumpFrame,
  ): void {
    const lag = last.time - (stated + this.offset);
    if (step < last.step || (step === last.step ? lag <= 1e-12 * Math.abs(last.time) : lag < 0)) return;
    const time = step === last.step ? last.time : last.time + (step - last.step) * this.timePerStep;
    if (Number.isNaN(time))
      throw reading.fault(
        line,
        `the step goes on to ${step}, but TIME does not advance${format === 'xyz' ? ': name the clock with --columns time=KEY or frame=KEY' : ''}`,
      );
    this.offset = time - stated;
    reading.warn(
      'clock',
      () =>
        `TIME starts again at step ${step} on line ${line}, as after a restart; it is counted on from ${rounded(time)}`,
    );
  }
}
