import * as z from 'zod';
import { InputError } from '../../errors.js';
import type { AnyLatticeEvent, TracerEvent } from '../../events/types.js';
import { parseFields, refuse } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import type { Estimate } from '../../statistics/estimate.js';
import { captionFields } from '../custom/user-options.js';
import { checkFunction } from '../fold/check-function.js';
import { finiteNumber } from '../fold/fold.js';
import type { StateOf } from '../fold/observe.js';
import type { Measurement } from '../measure.js';
import { onlyAtTimes } from './at-times.js';
import { means } from './averages.js';
import type { Moment } from './replica.js';

type Reading = number | boolean;

const MOST_ENTRIES = 10_000;

const isList = (value: unknown): value is ArrayLike<Reading> => Array.isArray(value) || ArrayBuffer.isView(value);

/**
 * The mean over an ensemble's replicas of a function of the configuration, at each time. The function is also told the
 * time, and the tracer's displacement along x since the start. An array of a fixed length gives rows with an `index`.
 *
 * @example snapshot((_, { displacement }) => displacement < 0)
 * @example snapshot((state) => [state.occupied(1), state.occupied(2)])
 */
export function snapshot<Event extends TracerEvent = AnyLatticeEvent>(
  read: (state: StateOf<Event>, moment: Moment) => Reading,
  options?: Caption,
): Measurement<Event, Estimate>;
export function snapshot<Event extends TracerEvent = AnyLatticeEvent>(
  read: (state: StateOf<Event>, moment: Moment) => ArrayLike<Reading>,
  options?: Caption,
): Measurement<Event, (Estimate & { index: number })[]>;
export function snapshot(
  read: (state: never, moment: Moment) => Reading | ArrayLike<Reading>,
  options: Caption = {},
): Measurement<TracerEvent, unknown> {
  checkFunction('snapshot', read);
  const caption = parseFields('snapshot', z.object(captionFields), options);
  return onlyAtTimes('snapshot', 'timeAverage', (replica) => {
    const reader = replica.reader(read);
    const first = reader.readNow();
    const size = isList(first) ? first.length : undefined;
    if (size === 0 || (size ?? 1) > MOST_ENTRIES)
      refuse("the length of a snapshot's array", `from 1 to ${MOST_ENTRIES}`, size);
    const numbers = (): number[] => {
      const value = reader.readNow();
      if ((isList(value) ? value.length : undefined) !== size)
        throw new InputError(
          'the function given to snapshot must always return a number, or always an array of one length',
        );
      return isList(value)
        ? Array.from(value, (entry) => finiteNumber(entry, 'snapshot'))
        : [finiteNumber(value, 'snapshot')];
    };
    const shape = (estimates: Estimate[]): unknown =>
      size ? estimates.map((estimate, index) => ({ index, ...estimate })) : estimates[0];
    return { caption, ...means(reader, size ?? 1, numbers, shape) };
  });
}
