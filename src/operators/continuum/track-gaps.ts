import { nearestImage } from '../../events/frames.js';
import type { Positions } from '../../events/types.js';

/** A particle that stays away for more frames than this has left. */
const LONGEST_GAP = 1000;
/** A particle may have crossed an edge of the window if it is within this many typical steps of it. */
const EDGE_STEPS = 4;
/** Near an edge, a gap of up to this many frames may still be the tracking's fault; it is if the other odds are below these. */
const SHORT_GAP = { frames: 3, sureOdds: 1e-3 };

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
  /** Near the edges: the steps, and the gaps that were surely the tracking's fault. */
  edge: { steps: number; losses: number };
}

export function startTrackGaps(): TrackGaps {
  return {
    frames: 0,
    weightBefore: new Float64Array(LONGEST_GAP + 1),
    sightings: {},
    steps: 0,
    squaredSteps: 0,
    edge: { steps: 0, losses: 0 },
  };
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
  placeInWindow(positions: Positions, row: number): number;
}

/** Until a step has been seen, any place may be near an edge. */
function isNearEdge({ steps, squaredSteps }: TrackGaps, [low, high]: View['window'], x: number): boolean {
  return !(Math.min(x - low, high - x) > EDGE_STEPS * Math.sqrt(squaredSteps / steps));
}

/** The chance that a particle stayed in view between two sightings. It learns from them how often spots are lost. */
function chanceInView(gaps: TrackGaps, window: View['window'], ends: number[], missed: number): number {
  if (!ends.every((x) => isNearEdge(gaps, window, x))) return 1;
  const [low, high] = window;
  const step = Math.sqrt(gaps.squaredSteps / gaps.steps);
  const { edge } = gaps;
  const middle = (ends[0] + ends[1]) / 2;
  if (missed > SHORT_GAP.frames || Math.abs(ends[0] - ends[1]) > (high - low) / 2) return 0;
  // A random walk between the two is this many standard deviations inside the edge when it is half way.
  const depth = Math.max(0, Math.min(middle - low, high - middle)) / ((step * Math.sqrt(missed + 1)) / 2);
  const oddsOutside = Math.exp(-(depth ** 2) / 2) / (1 + 2.5 * depth);
  if (oddsOutside < SHORT_GAP.sureOdds ** missed) {
    edge.losses++;
    return 1;
  }
  // A loss is sure in about the inner half of the margin.
  const oddsLost = Math.min(1, (2 * edge.losses) / edge.steps) ** missed;
  return oddsLost / (oddsLost + oddsOutside) || 0;
}

/**
 * A particle that the tracking lost for a while was still in the channel. When it is back, the weight of the frames
 * that missed it goes in halves to the bins where it was lost and found, times the chance that it was in the window.
 * Returns the weight that was added.
 */
export function fillGaps(
  gaps: TrackGaps,
  { positions, from, bins, weightBefore }: BinnedFrame,
  view: View | null,
  sums: Float64Array,
): number {
  let added = 0;
  const { sightings } = gaps;
  const { ids } = positions;
  const frame = gaps.frames++;
  const ring = gaps.weightBefore.length;
  gaps.weightBefore[frame % ring] = weightBefore;
  for (const [entry, bin] of bins.entries()) {
    const row = from + entry;
    const x = view ? view.placeInWindow(positions, row) : positions.x[row];
    const last: Sighting | undefined = sightings[ids[row]];
    const missed = last ? frame - last.frame - 1 : Infinity;
    if (missed === 0) {
      if (view && isNearEdge(gaps, view.window, x)) gaps.edge.steps++;
      gaps.steps++;
      gaps.squaredSteps += nearestImage(x - last.x, view?.period ?? null) ** 2;
    } else if (missed <= LONGEST_GAP) {
      const chance = view ? chanceInView(gaps, view.window, [last.x, x], missed) : 1;
      const half = (chance * (weightBefore - gaps.weightBefore[(last.frame + 1) % ring])) / 2;
      for (const end of [last.bin, bin].filter((end) => end >= 0)) {
        sums[end] += half;
        added += half;
      }
    }
    sightings[ids[row]] = { frame, x, bin };
  }
  if (frame % LONGEST_GAP > 0) return added;
  for (const id of Object.keys(sightings).map(Number))
    if (frame - sightings[id].frame > LONGEST_GAP) delete sightings[id];
  return added;
}
