import { defer, type MonoTypeOperatorFunction } from 'rxjs';
import type { Packet } from '../../events/batch.js';
import { yielding } from '../../events/relay.js';

/** Checkpoints are this far apart, or more where they would take over this share of the time. */
const SPACING = { milliseconds: 3000, share: 0.05 };

/** A function to call often, which calls `save` when a checkpoint is due. */
export function everyFewSeconds(save: () => void): () => void {
  let dueAt = performance.now() + SPACING.milliseconds;
  return () => {
    const began = performance.now();
    if (began < dueAt) return;
    save();
    dueAt = performance.now() + Math.max(SPACING.milliseconds, (performance.now() - began) / SPACING.share);
  };
}

/** Calls `save` every few seconds and at the end, at moments when all later steps have seen every event so far. */
export function checkpointing(save: (ending: boolean) => void): MonoTypeOperatorFunction<Packet> {
  return (packets) =>
    defer(() => {
      const saveIfDue = everyFewSeconds(() => save(false));
      // Code after a `yield` runs once that packet has been taken in, and not at all if that failed.
      return packets.pipe(
        yielding(function* (packet: Packet) {
          // The last checkpoint comes before the log's end marker, so that an extended run can append to the log.
          if (packet.kind === 'end') save(true);
          yield packet;
          if (packet.kind !== 'end') saveIfDue();
        }),
      );
    });
}
