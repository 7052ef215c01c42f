import { nearestImage } from '../../events/frames.js';
import type { Positions } from '../../events/types.js';

/** A particle that stays away for more frames than this has left. */
const LONGEST_GAP = 1000;
/** A particle may have crossed an edge of the window if it is within this many typical steps of it. */
const EDGE_STEPS = 4;

interface Sighting {
  frame: number;
  x: number;
  bin: number;
}

/** What is remembered of the bath's tracks. Only frames with the tracer count. */
export interface TrackGaps {
  frames: number;
  /** For the last frames, in a ring: the weight of all the frames before each. */
  weightBefore: Float64Array;
  sightings: Record<number, Sighting>;
  steps: number;
  squaredSteps: number;
}

export function startTrackGaps(): TrackGaps {
  return { frames: 0, weightBefore: new Float64Array(LONGEST_GAP + 1), sightings: {}, steps: 0, squaredSteps: 0 };
}

/** A frame's rows from `from`, with the bin of each, or −1 for a row that is not counted. */
export interface BinnedFrame {
  positions: Positions;
  from: number;
  bins: Int32Array;
  /** The weight of all the frames before it. */
  weightBefore: number;
}

/** What a camera shows, and where in that a row of a frame is. */
export interface View {
  window: readonly [number, number];
  period: number | null;
  placeIn(positions: Positions, row: number): number;
}

/**
 * A particle that the tracking lost for a while was still in the channel. When it is back, the weight of the frames
 * that missed it goes in halves to the bins where it was lost and found, unless it may have been outside the window.
 */
export function fillGaps(
  gaps: TrackGaps,
  { positions, from, bins, weightBefore }: BinnedFrame,
  view: View | null,
  sums: Float64Array,
): void {
  const { sightings } = gaps;
  const { ids } = positions;
  const frame = gaps.frames++;
  const ring = gaps.weightBefore.length;
  gaps.weightBefore[frame % ring] = weightBefore;
  // Until a step has been seen, any place may be near an edge.
  const reach = gaps.steps > 0 ? EDGE_STEPS * Math.sqrt(gaps.squaredSteps / gaps.steps) : Infinity;
  const nearEdge = (place: number): boolean =>
    view !== null && Math.min(place - view.window[0], view.window[1] - place) <= reach;
  for (const [entry, bin] of bins.entries()) {
    const row = from + entry;
    const x = view ? view.placeIn(positions, row) : positions.x[row];
    const last: Sighting | undefined = sightings[ids[row]];
    const missed = last ? frame - last.frame - 1 : Infinity;
    if (missed === 0) {
      gaps.steps++;
      gaps.squaredSteps += nearestImage(x - last.x, view?.period ?? null) ** 2;
    } else if (missed <= LONGEST_GAP && !(nearEdge(last.x) && nearEdge(x))) {
      const half = (weightBefore - gaps.weightBefore[(last.frame + 1) % ring]) / 2;
      if (last.bin >= 0) sums[last.bin] += half;
      if (bin >= 0) sums[bin] += half;
    }
    sightings[ids[row]] = { frame, x, bin };
  }
  if (frame % LONGEST_GAP > 0) return;
  for (const id of Object.keys(sightings).map(Number))
    if (frame - sightings[id].frame > LONGEST_GAP) delete sightings[id];
}
