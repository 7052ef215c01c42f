import { roughly } from '../messages.js';
import type { Reading } from '../reading.js';
import type { RecordingCheck } from '../tracking/tracked-frames.js';
import { Crossing, type Unwrapper } from '../tracking/unwrapper.js';

/** Long steps cross the seam more often than short ones, but that does not make those that cross this much longer. */
const SEAM_RATIO = 5;

/** Warns of a wrong --length, which adds its error to every step across the period's seam. */
export function periodCheck({ latest, setup }: Unwrapper, reading: Reading): RecordingCheck {
  const seam = { count: 0, squares: 0 };
  const inside = { count: 0, squares: 0 };
  return {
    see({ positions }) {
      const { lengths, crossings } = latest;
      for (let row = 0; row < positions.ids.length; row++) {
        if (Number.isNaN(lengths[row]) || crossings[row] === Crossing.other) continue;
        const sums = crossings[row] === Crossing.seam ? seam : inside;
        sums.count++;
        sums.squares += lengths[row] * lengths[row];
      }
    },
    finish() {
      const [across, usual] = [seam, inside].map(({ count, squares }) => Math.sqrt(squares / count));
      if (!(across > SEAM_RATIO * usual)) return;
      reading.warn(
        'period',
        () =>
          `check --length ${setup.params.length}: steps across the period are about ${roughly(across)} long and others ${roughly(usual)}` +
          (setup.extent === undefined ? '' : `, and the positions spread over ${roughly(setup.extent)}`),
      );
    },
  };
}
