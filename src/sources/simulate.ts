import { defer, Observable } from 'rxjs';
import { z } from 'zod';
import { type WarningHandler, warnOnConsole } from '../errors.js';
import type { Packet } from '../events/batch.js';
import { eventStream } from '../events/stream.js';
import { frozenStart, type TracerEvent } from '../events/types.js';
import { type Model, parseFields } from '../models/parameters.js';
import { runFields } from '../models/run.js';
import type { Engine, EngineFactory } from './engine.js';
import { drawSeed } from './seed.js';

/** How a model is run. */
export interface SourceOptions {
  /** A whole number. Without one, a seed is drawn once for the source, and reported in its start event. */
  seed?: number;
  /** When to end. Without it, the source runs until it is unsubscribed. */
  time?: number;
  /** Receives doubts about the parameters. By default they go to standard error. */
  onWarning?: WarningHandler;
}

const optionsSchema = z.object({
  seed: runFields.seed,
  time: runFields.time,
  onWarning: z.custom<WarningHandler>((value) => typeof value === 'function', 'a function').optional(),
});

/** How long a source works before timers, signals and I/O get their turn. */
const SLICE_MILLISECONDS = 8;

/** Steps an engine up to `time`. `pause` is called between slices of work, and ends the stream by returning true. */
export function drive(engine: Engine, time: number, pause?: () => boolean): Observable<Packet> {
  return new Observable<Packet>((subscriber) => {
    const runSlice = (): boolean => {
      const deadline = performance.now() + SLICE_MILLISECONDS;
      do {
        const batch = engine.advance(time);
        if (!batch) return false;
        subscriber.next(batch);
      } while (!subscriber.closed && performance.now() < deadline);
      return subscriber.closed || !pause?.();
    };
    const work = (first: boolean): void => {
      try {
        if (first) subscriber.next(frozenStart(engine.start()));
        if (subscriber.closed) return;
        if (runSlice()) {
          if (!subscriber.closed) pending = setImmediate(work, false);
          return;
        }
        subscriber.next({ kind: 'end', time: engine.time, index: engine.events });
        subscriber.complete();
      } catch (error) {
        subscriber.error(error);
      }
    };
    let pending = setImmediate(work, true);
    return () => clearImmediate(pending);
  });
}

/** A model as a cold source. Parameters and options are checked at once, not on subscription. */
export function simulate<Params, Event extends TracerEvent>(
  model: Model<Params>,
  createEngine: EngineFactory<Params>,
  input: Partial<Params>,
  options: SourceOptions,
): Observable<Event> {
  const params = model.parse(input);
  const {
    seed = drawSeed(),
    time = Infinity,
    onWarning = warnOnConsole,
  } = parseFields("a source's options", optionsSchema, options);
  for (const warning of model.warnings(params)) onWarning(warning);
  return eventStream(
    defer(() => drive(createEngine(params, seed), time)),
    { duration: time },
  );
}
