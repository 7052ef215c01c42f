import type { Reading } from '../reading.js';
import type { Recording, Snapshot } from '../snapshot.js';
import { dropAbandoned, RestartSplicer } from './restarts.js';
import { Unwrapper } from './unwrapper.js';

/** Looks at each frame of a recording as soon as it is unwrapped, and changes nothing. */
export interface RecordingCheck {
  see(snapshot: Snapshot): void;
  finish(): void;
}

/** A recording's frames, unwrapped, and with no jump that is not motion. Only a first reading needs `checksOf`. */
export async function* trackedFrames(
  recording: Recording,
  checksOf?: (unwrapper: Unwrapper, reading: Reading) => RecordingCheck[],
): AsyncGenerator<Snapshot[]> {
  let splicer: RestartSplicer | undefined;
  let checks: RecordingCheck[] = [];
  for await (const snapshots of dropAbandoned(recording.read())) {
    if (!splicer) {
      const [{ setup, reading }] = snapshots;
      const unwrapper = new Unwrapper(setup);
      splicer = new RestartSplicer(unwrapper);
      checks = checksOf?.(unwrapper, reading) ?? [];
    }
    splicer.unwrapper.expect(snapshots);
    const fresh: Snapshot[] = [];
    for (const snapshot of snapshots) {
      if (!splicer.unwrapIfNew(snapshot)) continue;
      for (const check of checks) check.see(snapshot);
      fresh.push(snapshot);
    }
    yield fresh;
  }
  for (const check of checks) check.finish();
}
