import type { Positions } from '../../../events/types.js';
import { counted, listed } from '../messages.js';
import type { Reading } from '../reading.js';
import type { RecordingCheck } from '../tracking/tracked-frames.js';

/** In fewer frames than this, a mobile atom may happen not to move. */
const FEWEST_FRAMES = 10;
/** Each frame that is compared with the first is this many times later than the last, so that few are. */
const SAMPLE_GROWTH = 1.2;

/** Warns of atoms that never move, as those of a wall, and yet are counted as bath. */
export function fixedAtomCheck(reading: Reading): RecordingCheck {
  let frames = 0;
  let nextSample = 0;
  let first: Positions;
  /** The rows of the first frame that have not moved since. */
  let fixed: number[] = [];
  return {
    see({ positions, tracers }) {
      if (frames++ < nextSample) return;
      nextSample = SAMPLE_GROWTH * frames;
      const { ids, x, y } = positions;
      if (frames === 1) {
        const driven = new Set(tracers.map(({ id }) => id));
        first = positions;
        fixed = [...ids.keys()].filter((row) => !driven.has(ids[row]));
      } else {
        fixed = fixed.filter(
          (row) => ids[row] === first.ids[row] && x[row] === first.x[row] && Object.is(y[row], first.y[row]),
        );
      }
    },
    finish() {
      if (fixed.length === 0 || frames < FEWEST_FRAMES) return;
      const ids = fixed.map((row) => first.ids[row]);
      const [move, are] = ids.length > 1 ? ['move', 'are'] : ['moves', 'is'];
      reading.warn(
        'still',
        () =>
          `${counted(ids.length, 'atom')} that never ${move} (${listed(ids, 5)}) ${are} counted as bath: ` +
          "to leave out a wall, give the bath's types with --bath-type",
      );
    },
  };
}
