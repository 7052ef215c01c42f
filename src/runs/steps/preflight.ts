import { defer, type MonoTypeOperatorFunction, Subject, tap } from 'rxjs';
import type { Packet } from '../../events/batch.js';
import type { StartEvent } from '../../events/types.js';
import type { Result } from '../../models/result.js';
import { BlockAccumulator } from '../../operators/fold/block-accumulator.js';
import type { Folds } from '../../operators/fold/traits.js';
import { measurePackets } from '../../operators/measure.js';

interface PreflightOptions {
  measureFrom(start: StartEvent): number;
  check?(result: Result): void;
  brief?: boolean;
  onProvisional?(result: Result): void;
}

/**
 * Tries the measurements on the start, so that what cannot be measured is refused now and not after the warm-up. If
 * someone is watching, it takes the built-in measurements of the warm-up too, apart from the run.
 */
export function preflight(
  folds: Folds,
  { measureFrom, check, brief, onProvisional }: PreflightOptions,
): MonoTypeOperatorFunction<Packet> {
  // A user's function may change a variable outside itself, which would carry the warm-up into the result.
  const builtIn = Object.entries(folds).filter(([, { userFunctions }]) => !userFunctions?.length);
  return (packets) =>
    defer(() => {
      const warmUp = new Subject<Packet>();
      let until = -Infinity;
      const see = (packet: Packet): void => {
        if (packet.kind === 'start') {
          const empty = new BlockAccumulator(packet, folds, undefined, { preflight: true });
          check?.(empty.result());
          if (!onProvisional || builtIn.length === 0) return;
          until = measureFrom(packet);
          // The run itself reports whatever goes wrong.
          measurePackets(warmUp, Object.fromEntries(builtIn), { brief, preflight: true }).subscribe({
            next: onProvisional,
            error: () => undefined,
          });
        }
        if (('until' in packet ? packet.until : packet.time) < until) warmUp.next(packet);
        else warmUp.error('the warm-up is over');
      };
      return packets.pipe(tap(see));
    });
}
