import type { Positions } from '../../../events/types.js';
import type { Snapshot } from '../snapshot.js';
import { ParticleValues } from './particle-values.js';

export interface Overtake {
  particle: number;
  regular: boolean;
  /** How far it is from the pair's last sighting to this one, from 0 to 1, if they moved steadily. */
  share: number;
}

/** Each lap is an event, so a faulty position must not give millions of them. */
const MOST_LAPS = 10_000;

/** Follows each particle's distance ahead of the tracer, to see when the tracer passes it. */
export class OvertakeFinder {
  private readonly offsets = new ParticleValues(1);

  constructor(private readonly period: number | null) {}

  /** Forgets where a particle was, as it has come back by another way than past the tracer. */
  forget(ids: number[]): void {
    const { offsets } = this;
    offsets.locate(Int32Array.from(ids));
    for (const row of ids.keys()) offsets.values[offsets.rows[row]] = NaN;
  }

  /** The overtakes since each particle was last seen with the tracer, which is in the row `tracer`. */
  since({ ids, x }: Positions, tracer: number, { reading, line }: Snapshot): Overtake[] {
    const { period, offsets } = this;
    offsets.locate(ids);
    const { values, rows } = offsets;
    const overtakes: Overtake[] = [];
    for (let row = 0; row < ids.length; row++) {
      const before = values[rows[row]];
      const now = x[row] - x[tracer];
      values[rows[row]] = now;
      // The tracer's images cut the line into stretches, and each change of stretch is an overtake.
      const from = period === null ? (before < 0 ? -1 : 0) : Math.floor(before / period);
      const to = period === null ? (now < 0 ? -1 : 0) : Math.floor(now / period);
      if (from === to || Number.isNaN(before)) continue;
      if (!(Math.abs(to - from) <= MOST_LAPS))
        throw reading.fault(line, `particle ${ids[row]} moves over ${MOST_LAPS} periods from one frame to the next`);
      for (let image = Math.min(from, to) + 1; image <= Math.max(from, to); image++)
        overtakes.push({
          particle: ids[row],
          regular: to < from,
          share: (image * (period ?? 0) - before) / (now - before),
        });
    }
    return overtakes.length > 1 ? overtakes.sort((one, other) => one.share - other.share) : overtakes;
  }
}
