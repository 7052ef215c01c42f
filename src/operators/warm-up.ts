import type { MonoTypeOperatorFunction } from 'rxjs';
import { InputError } from '../errors.js';
import { skipWarmUp } from '../events/skip.js';
import { eventStream, hintsOf, packetsOf } from '../events/stream.js';
import type { TracerEvent } from '../events/types.js';
import { parseField } from '../models/parameters.js';
import { checkWarmUp, runFields } from '../models/run.js';

export function endedInWarmUp(time: number): never {
  throw new InputError(
    `warmUp must be shorter than the run, which ended at time ${time} with nothing measured (in the continuum, measuring begins at a frame)`,
  );
}

/**
 * Discards the first `duration` of a run. What follows opens with a start event that holds the configuration reached.
 *
 * @example ssep1d({}, { time: 1e6 }).pipe(warmUp(1e5), velocity())
 */
export function warmUp<Event extends TracerEvent>(duration: number): MonoTypeOperatorFunction<Event> {
  parseField('warmUp', runFields.warmUp.unwrap(), duration);
  return (source) => {
    const { duration: whole = Infinity, plain } = hintsOf(source);
    checkWarmUp(duration, whole);
    return eventStream(
      (inStep) => skipWarmUp(packetsOf(source, inStep), (start) => start.time + duration, endedInWarmUp),
      { duration: whole - duration, plain, warmedUp: { source, time: duration } },
    );
  };
}
