import { Observable, type OperatorFunction, tap } from 'rxjs';
import * as z from 'zod';
import { hintsOf } from '../events/stream.js';
import type { TracerEvent } from '../events/types.js';
import { aFunction, parseFields, wholeNumber } from '../models/parameters.js';
import type { Result } from '../models/result.js';
import { foldsOf, type Measurements } from '../operators/measure.js';
import { resultsOf } from './path.js';

/** Where the live page is served. */
export interface LiveOptions {
  /** By default, any that is free. */
  port?: number;
  /** Receives the page's address before the run starts. By default that goes to standard error. */
  onListening?: (url: string) => void;
}

export const portField = wholeNumber(0, 65_535, "the live page's port (default: any that is free)").optional();

const schema = z.object({
  port: portField,
  onListening: aFunction<(url: string) => void>().optional(),
});

export function announce(url: string): void {
  console.error(`Live view: ${url}`);
}

/**
 * `measure`, with a local page to watch it on: the channel in the tracer's frame, the profiles against theory, and the
 * estimates as they converge. The results are those of `measure`, whatever a browser does.
 *
 * @example ssep2d({}, { time: 1e7 }).pipe(warmUp(1e4), live({ velocity: velocity(), density: density() }))
 */
export function live<Event extends TracerEvent, Values>(
  measurements: Measurements<Event, Values>,
  options: LiveOptions = {},
): OperatorFunction<Event, Result<Values>> {
  foldsOf(measurements);
  const { port = 0, onListening = announce } = parseFields('live', schema, options);
  return (source) =>
    new Observable<Result<Values>>((subscriber) => {
      const { duration = Infinity, warmedUp = { source, time: 0 } } = hintsOf(source);
      const serve = async (): Promise<void> => {
        const { serveView } = await import('../sinks/live/server.js');
        const { view, url } = await serveView(port, (start) => start.time + warmedUp.time + duration);
        let outcome: Parameters<typeof view.close>[0] = 'Stopped';
        subscriber.add(() => void view.close(outcome));
        if (subscriber.closed) return;
        onListening(url);
        const results = resultsOf(warmedUp.source, measurements, { warmUp: warmedUp.time, watch: view.watchers }).pipe(
          tap({
            complete: () => {
              outcome = 'Finished';
            },
            error: () => {
              outcome = 'Failed';
            },
          }),
        );
        (results as Observable<Result<Values>>).subscribe(subscriber);
      };
      serve().catch((error) => subscriber.error(error));
    });
}
