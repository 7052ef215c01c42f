import { concatWith, defer, identity, type MonoTypeOperatorFunction, Subject, takeUntil, tap } from 'rxjs';
import { indexAfter, type Packet } from '../../events/batch.js';
import type { EndEvent } from '../../events/types.js';

/** Ends a stream where it has got to once `signal` is aborted, and marks it as `interrupted`. */
export function endOnAbort(
  signal: AbortSignal | undefined,
  mark: { interrupted?: boolean },
): MonoTypeOperatorFunction<Packet> {
  if (!signal) return identity;
  return (packets) =>
    defer(() => {
      const stop = new Subject<void>();
      let last: Packet | undefined;
      // A watcher may abort while a batch is on its way to the measurements, and it must get there first.
      const stopSoon = (): void => queueMicrotask(() => stop.next());
      const follow = (packet: Packet): void => {
        last = packet;
        if (packet.kind !== 'start') return;
        if (signal.aborted) stopSoon();
        else signal.addEventListener('abort', stopSoon);
      };
      const ending = (): EndEvent[] => {
        if (!last || last.kind === 'end' || !signal.aborted) return [];
        mark.interrupted = true;
        const [time, index] = last.kind === 'start' ? [last.time, last.index] : [last.until, indexAfter(last)];
        return [{ kind: 'end', time, index }];
      };
      return packets.pipe(
        tap({ next: follow, finalize: () => signal.removeEventListener('abort', stopSoon) }),
        takeUntil(stop),
        concatWith(defer(ending)),
      );
    });
}
