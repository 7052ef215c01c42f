import { CALIBRATION_FRAMES } from './jumps.js';
import { Onlooker } from './onlooker.js';
import { dropAbandoned, Splicer } from './restarts.js';
import type { Recording, Snapshot } from './snapshot.js';
import { Tracks } from './tracks.js';

/** A recording's frames, unwrapped, and with no jump that is not motion. */
export async function* follow(recording: Recording): AsyncGenerator<Snapshot[]> {
  let steps: { tracks: Tracks; splicer: Splicer; onlooker: Onlooker } | undefined;
  for await (const snapshots of dropAbandoned(recording.read())) {
    if (!steps) {
      const [{ setup, reading }] = snapshots;
      const tracks = new Tracks(setup, snapshots.filter(({ repeated }) => !repeated).slice(0, CALIBRATION_FRAMES));
      steps = { tracks, splicer: new Splicer(tracks), onlooker: new Onlooker(setup, reading) };
    }
    const { splicer, onlooker } = steps;
    const fresh = snapshots.filter((snapshot) => splicer.follow(snapshot));
    for (const snapshot of fresh) onlooker.see(snapshot);
    yield fresh;
  }
  steps?.tracks.finish(steps.onlooker.reading);
  steps?.onlooker.finish(steps.tracks.count);
}
