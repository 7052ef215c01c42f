import type { Snapshot } from '../snapshot.js';

/** A jump in the frame numbers is a gap in the recording when it is more than this many times the jumps on both sides of it. */
const GAP_RATIO = 10;

/**
 * Puts an empty frame at each end of a gap in the recording. A frame stands for half of the time to its neighbours,
 * so without these the two frames beside a gap would outweigh all the others.
 */
export async function* markFrameGaps(pages: AsyncIterable<Snapshot[]>): AsyncGenerator<Snapshot[]> {
  let earlier: Snapshot | undefined;
  let before: Snapshot | undefined;
  let held: Snapshot | undefined;
  const release = (later?: Snapshot): Snapshot[] => {
    const [outer, from, to] = [earlier, before, held];
    [earlier, before, held] = [before, held, later];
    if (!to) return [];
    if (!from || !outer || !later) return [to];
    const jump = to.number - from.number;
    if (jump <= GAP_RATIO * Math.max(from.number - outer.number, later.number - to.number)) return [to];
    const timePerFrame = (to.time - from.time) / jump;
    const empty = (time: number): Snapshot => {
      const positions = { ids: new Int32Array(0), x: new Float64Array(0), y: new Float64Array(0) };
      return { ...to, time, positions, tracers: [], lines: undefined };
    };
    return [
      { ...empty(from.time + (from.number - outer.number) * timePerFrame), gapFrom: from.number },
      empty(to.time - (later.number - to.number) * timePerFrame),
      to,
    ];
  };
  for await (const snapshots of pages) yield snapshots.flatMap((snapshot) => release(snapshot));
  yield release();
}
