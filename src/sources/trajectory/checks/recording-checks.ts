import type { Reading } from '../reading.js';
import type { RecordingCheck } from '../tracking/tracked-frames.js';
import type { Unwrapper } from '../tracking/unwrapper.js';
import { bathStepCheck } from './bath-step-check.js';
import { coverageCheck } from './coverage-check.js';
import { fixedAtomCheck } from './fixed-atom-check.js';
import { periodCheck } from './period-check.js';

/** The checks of all of a recording's particles. The period's comes first, as its warning makes others needless. */
export function recordingChecks(unwrapper: Unwrapper, reading: Reading): RecordingCheck[] {
  const { boxed, params } = unwrapper.setup;
  const hasUncertainPeriod = params.length && !boxed;
  const mayHaveWalls = params.format !== 'table' && !reading.settings.bathType;
  return [
    hasUncertainPeriod && periodCheck(unwrapper, reading),
    bathStepCheck(unwrapper, reading),
    mayHaveWalls && fixedAtomCheck(reading),
    hasUncertainPeriod && !params.window && coverageCheck(unwrapper, reading),
  ].filter((check) => !!check);
}
