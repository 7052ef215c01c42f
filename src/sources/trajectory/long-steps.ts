import { roughly, rounded } from './reading.js';
import type { Snapshot } from './snapshot.js';

/** A step of over this share of the period could as well have gone the other way round. */
const SAFE_STEP = 0.25;

/** Warns of a step that is too long for the channel. */
export function doubtLongStep(snapshot: Snapshot, id: number, step: number, advice = ''): void {
  const { reading, line, setup } = snapshot;
  const { length } = setup.params;
  const where = `particle ${reading.cast.nameOf(id)} moves by ${roughly(Math.abs(step))} to reach the frame on line ${line}`;
  if (length !== null && snapshot.wrapped)
    reading.remark(
      'unwrap',
      () =>
        `the frames may be too far apart to unwrap: ${where}, over a quarter of the period ${rounded(length)}. ` +
        `Save frames more often, or save unwrapped positions or image flags${advice}`,
    );
  else
    reading.remark(
      'leap',
      () => `${where}, over half of the channel. If positions wrap around, give the true period with --length${advice}`,
    );
}

/** The longest step that draws no doubt. Without a period, a longer one looks like a jump from end to end. */
export function longestStep({ wrapped, setup: { params, extent = Infinity } }: Snapshot): number {
  if (params.length === null) return extent / 2;
  return wrapped ? SAFE_STEP * params.length : Infinity;
}
