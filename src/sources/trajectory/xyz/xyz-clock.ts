import type { DumpFrame } from '../lammps/dump-frame.js';
import { quoted } from '../messages.js';
import type { Reading } from '../reading.js';
import { fortranNumber } from '../text/plain-number.js';
import { BY_ORDER, type Keys, keyOf } from './comment.js';

/** Those of the step, and those of the time. */
const USUAL_KEYS = [
  ['step', 'timestep', 'i', 'frame'],
  ['time', 't', 'time_fs', 'time_ps', 'time_ns'],
];
/** A key that has not risen in this many frames is a setting, as `timestep=0.5` may be, and no clock. */
const FRAMES_TO_RISE = 10;

/** A unit may follow it, as in 2.5fs. */
const numberAt = (keys: Keys, key: string): number => fortranNumber(keys.get(key)?.replace(/[fpnum]?s$/, '') ?? '');

/** Gives XYZ frames their step and time. It holds the first ones back until they show which keys are the clock. */
export class XyzClock {
  private readonly held: [DumpFrame, Keys][] = [];
  private chosen?: (string | undefined)[];

  constructor(private readonly reading: Reading) {}

  add(frame: DumpFrame, keys: Keys): DumpFrame[] {
    return this.held.push([frame, keys]) < FRAMES_TO_RISE && !this.chosen ? [] : this.release();
  }

  release(): DumpFrame[] {
    if (this.held.length === 0) return [];
    this.chosen ??= this.choose();
    const { chosen } = this;
    return this.held.splice(0).map(([frame, keys]) => {
      const lacking = chosen.find((key) => key && Number.isNaN(numberAt(keys, key)));
      if (lacking)
        throw this.reading.fault(
          frame.line + 1,
          `the clock is the key ${quoted(lacking)}, which has no number here. To count the frames instead, give --columns frame=${BY_ORDER}`,
        );
      const [step, time] = chosen.map((key) => (key ? numberAt(keys, key) : undefined));
      return Object.assign(frame, { step, time });
    });
  }

  /** The keys of the step and the time. Naming only one sets the other aside. */
  private choose(): (string | undefined)[] {
    const { held, reading } = this;
    const { columns: { frame, time } = {}, dt } = reading.settings;
    if (frame || time) return [frame, time].map((name) => (name && name !== BY_ORDER ? keyOf(`${name}`) : undefined));
    const isClock = (key: string): boolean => {
      const values = held.map(([, keys]) => numberAt(keys, key));
      // With a fraction, it is the length of a step, which may vary.
      if (key === 'timestep' && values.some((value) => value % 1)) return false;
      if (values.length === 1) return !Number.isNaN(values[0]);
      // A restart may set a clock back, but a t that falls is more likely a temperature.
      const falls = key === 't' && values.some((value, at) => value < values[at - 1]);
      return !falls && values.some((value) => value > values[0]);
    };
    const chosen = USUAL_KEYS.map((keys) => keys.find(isClock));
    const unused = USUAL_KEYS.flat().find((key) => held[0][1].has(key));
    if (unused && !dt && !chosen.some(Boolean))
      reading.warn(
        'still',
        () => `the key ${unused} does not rise as a clock does, so each frame counts as a time of 1: give --dt`,
      );
    return chosen;
  }
}
