import { defer, Observable } from 'rxjs';
import * as z from 'zod';
import { type WarningHandler, warnOnConsole } from '../errors.js';
import type { Packet } from '../events/batch.js';
import { eventStream } from '../events/stream.js';
import { frozenStart, type TracerEvent } from '../events/types.js';
import type { Model } from '../models/declaration.js';
import { parseFields } from '../models/parameters.js';
import { onWarningField, runFields } from '../models/run.js';
import type { Engine, EngineFactory } from './engine.js';
import { drawSeed } from './seed.js';
import { soon } from './soon.js';

/** How a model is run. */
export interface SourceOptions {
  /** A whole number. Without one, a seed is drawn once for the source, and reported in its start event. */
  seed?: number;
  /** When to end. Without it, the source runs until it is unsubscribed. */
  time?: number;
  /** Receives warnings about the parameters. By default they go to standard error. */
  onWarning?: WarningHandler;
}

const optionsSchema = z.object({
  seed: runFields.seed,
  time: runFields.time,
  onWarning: onWarningField,
});

/** How long a source works before timers, signals and I/O get their turn. */
const SLICE_MILLISECONDS = 8;

/** Says where a running engine stops. It is asked when every event so far has been delivered. */
export interface StopSchedule {
  /** The time to run to next, asked at the start and on reaching each; undefined ends the stream. */
  nextStop(): number | undefined;
}

export function runEngine(engine: Engine, schedule: StopSchedule): Observable<Packet> {
  return new Observable<Packet>((subscriber) => {
    let stop: number | undefined;
    const runSlice = (): boolean => {
      const deadline = performance.now() + SLICE_MILLISECONDS;
      while (!subscriber.closed && performance.now() < deadline) {
        stop ??= schedule.nextStop();
        if (stop === undefined) return false;
        const batch = engine.advance(stop);
        if (batch) subscriber.next(batch);
        else stop = undefined;
      }
      return true;
    };
    const work = (first: boolean): void => {
      try {
        if (first) subscriber.next(frozenStart(engine.start()));
        if (subscriber.closed) return;
        if (runSlice()) {
          if (!subscriber.closed) cancel = soon(() => work(false));
          return;
        }
        subscriber.next({ kind: 'end', time: engine.time, index: engine.events });
        subscriber.complete();
      } catch (error) {
        subscriber.error(error);
      }
    };
    let cancel = soon(() => work(true));
    return () => cancel();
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
  const packets = defer(() => {
    const stops = [time];
    return runEngine(createEngine(params, seed), { nextStop: () => stops.pop() });
  });
  return eventStream(packets, { duration: time });
}
