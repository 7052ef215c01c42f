// A trial is one random run, with its estimates set beside their exact values.

import type { Estimate } from 'tracerflow';
import type { Random } from './random.js';

/** What is known of one estimate without running anything. */
export interface Truth {
  value: number;
  /** The rarest events that carry its noise, per unit time. 0 where no length of run obliges a verdict. */
  eventRate: number;
  /** A lag or a wait that it spans. */
  lag?: number;
  /** The share of the run that it is measured over. */
  share?: number;
}

/** How much was measured: `pieces` independent stretches of `time` each. */
export interface Exposure {
  time: number;
  pieces: number;
  /** The exact one, or a bound above it. */
  relaxationTime: number;
}

export interface Observation {
  estimator: string;
  /** Which function was measured, and which row this is. */
  detail: string;
  estimate: Estimate;
  truth: number;
  ample: boolean;
}

export interface Trial {
  /** The system and the settings, in full. */
  description: string;
  observe(): Promise<Observation[]>;
}

export interface Family {
  name: string;
  trials: number;
  draw(random: Random): Trial;
}

export const AMPLE = { relaxations: 1000, relaxationsPerPiece: 100, events: 1000 };
/** A slope is seen to level off only at lags of several relaxation times. */
export const PLATEAU_LAG = 10;

/** Whether a run is so long that its estimate must be converged. Nothing here comes from the library. */
export function isAmple({ eventRate, lag = 0, share = 1 }: Truth, { time, pieces, relaxationTime }: Exposure): boolean {
  const memory = Math.max(relaxationTime, lag);
  const each = time * share;
  return (
    each >= AMPLE.relaxationsPerPiece * memory &&
    each * pieces >= AMPLE.relaxations * memory &&
    each * pieces * eventRate >= AMPLE.events
  );
}

/** An estimate, with whichever of these say where it stands in its measurement. */
export type Row = Estimate & Record<'x' | 'lag' | 'particle' | 'order' | 'time', number> & { y?: number };

/** The rows of a profile are correlated, and all of them would outweigh the single estimates. */
const ROWS_PER_MEASUREMENT = 3;

export function observationsOf(
  { estimator, detail = '', truth }: { estimator: string; detail?: string; truth(row: Row): Truth },
  measured: unknown,
  exposure: Exposure,
  random: Random,
): Observation[] {
  return random.sample([measured].flat() as Row[], ROWS_PER_MEASUREMENT).map((row) => {
    const { value, error, converged, doubt, ...place } = row;
    const exact = truth(row);
    if (!Number.isFinite(exact.value)) throw new Error(`no exact ${estimator} at ${JSON.stringify(place)}`);
    return {
      estimator,
      detail: [detail, ...Object.entries(place).map((entry) => entry.join('='))].join(' ').trim(),
      estimate: { value, error, converged, doubt },
      truth: exact.value,
      ample: isAmple(exact, exposure),
    };
  });
}
