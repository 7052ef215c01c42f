import { roughly, rounded } from '../messages.js';
import type { Reading } from '../reading.js';
import type { Snapshot } from '../snapshot.js';

/** Warns of a step that is too long for the channel. */
export function warnOfLongStep(reading: Reading, snapshot: Snapshot, id: number, step: number, advice = ''): void {
  const { line, setup } = snapshot;
  const { length } = setup.params;
  const where = `particle ${reading.particles.nameOf(id)} moves by ${roughly(Math.abs(step))} to reach the frame on line ${line}`;
  if (length !== null && snapshot.wrapped)
    reading.warn(
      'unwrap',
      () =>
        `the frames may be too far apart to unwrap: ${where}, over a quarter of the period ${rounded(length)}. ` +
        `Save frames more often, or save unwrapped positions or image flags${advice}`,
    );
  else
    reading.warn(
      'leap',
      () => `${where}, over half of the channel. If positions wrap around, give the true period with --length${advice}`,
    );
}

/** Whether a warning about long steps or the period already accounts for steps that stand apart. */
export function hasWarnedOfLongSteps(reading: Reading): boolean {
  return reading.hasWarned('unwrap', 'leap', 'period');
}
