import { defer, type MonoTypeOperatorFunction, mergeMap } from 'rxjs';
import type { Packet } from '../../events/batch.js';

/** Checkpoints are this far apart, or more where they would take over this share of the time. */
const SPACING = { milliseconds: 3000, share: 0.05 };

/** Calls `save` every few seconds and at the end, at moments when all later steps have seen every event so far. */
export function checkpointing(save: (ending: boolean) => void): MonoTypeOperatorFunction<Packet> {
  return (packets) =>
    defer(() => {
      let dueAt = performance.now() + SPACING.milliseconds;
      // Code after a `yield` runs once that packet has been taken in, and not at all if that failed.
      return packets.pipe(
        mergeMap(function* (packet) {
          // A recording is resumed before its end marker.
          if (packet.kind === 'end') save(true);
          yield packet;
          const began = performance.now();
          if (packet.kind === 'end' || began < dueAt) return;
          save(false);
          dueAt = performance.now() + Math.max(SPACING.milliseconds, (performance.now() - began) / SPACING.share);
        }),
      );
    });
}
