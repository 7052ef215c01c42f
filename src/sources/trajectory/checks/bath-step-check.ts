import { counted, roughly } from '../messages.js';
import type { Reading } from '../reading.js';
import { placeOf } from '../snapshot.js';
import type { RecordingCheck } from '../tracking/tracked-frames.js';
import type { Unwrapper } from '../tracking/unwrapper.js';
import { hasWarnedOfLongSteps, warnOfLongStep } from './long-steps.js';
import { Outliers } from './outliers.js';

/** Warns of steps of the bath that are too long for the channel, or that stand apart from the others. */
export function bathStepCheck({ latest, interval, bathRange }: Unwrapper, reading: Reading): RecordingCheck {
  const outliers = new Outliers();
  return {
    see(snapshot) {
      const { bath, unsafeRow, lengths } = latest;
      const { ids } = snapshot.positions;
      if (unsafeRow !== undefined) warnOfLongStep(snapshot.reading, snapshot, ids[unsafeRow], lengths[unsafeRow]);
      outliers.add(
        bath,
        interval.value,
        () =>
          `particle ${reading.particles.nameOf(ids[bath.row])} moves by ${roughly(bath.step)} ${placeOf(snapshot, bath.row)}`,
      );
    },
    finish() {
      const found = outliers.find(interval.value, bathRange.drift);
      if (!found || hasWarnedOfLongSteps(reading)) return;
      reading.warn(
        'bath step',
        () =>
          `${found.where}, where the bath's usual step is ${roughly(found.usual)} (${counted(found.count, 'such frame')})`,
      );
    },
  };
}
