import { Grid } from '../../events/lattice/grid.js';
import { letterCodesOf } from '../../events/lattice/letters.js';
import { profileSites } from '../../events/lattice/profile-sites.js';
import { isLatticeStart, type LatticeStart, type TracerEvent } from '../../events/types.js';
import { exactly, type Profile } from '../../statistics/estimate.js';
import { covariancesOf } from '../../statistics/replicas.js';
import { type BinOptions, Bins, binCount, distanceAxis } from '../continuum/bins.js';
import { countedLetters } from '../lattice/counted-letters.js';
import type { Measurement } from '../measure.js';
import { onlyAtTimes } from './at-times.js';
import type { Counting } from './averages.js';
import type { EnsembleFactory } from './ensemble-measurement.js';
import type { Replica } from './replica.js';

// The bins of `density` in the first tracer's frame, and the bath particles that are in each at the moment.

export function countsOnSites(replica: Replica, start: LatticeStart, of?: string): Counting<Profile> {
  const [grid, sites] = [new Grid(start), profileSites(start)];
  const { isCounted, certain } = countedLetters(start, of);
  const counts = new Int32Array(sites.count);
  // The pressure site is in no bin.
  const binOf = new Int32Array(grid.cells).fill(-1);
  for (let bin = 0; bin < sites.count; bin++) binOf[sites.cellOf(bin)] = bin;
  return {
    bins: sites.count,
    still: certain !== undefined,
    counts() {
      const { x, y } = replica.now.configuration;
      const letters = letterCodesOf(replica.now as LatticeStart);
      const tracer = grid.cell(x[0], y[0]);
      counts.fill(0);
      for (let id = 1; id < x.length; id++) {
        if (isCounted[letters[id]] === 0) continue;
        const bin = binOf[grid.frameCell(grid.cell(x[id], y[id]), tracer)];
        if (bin >= 0) counts[bin] = 1;
      }
      return counts;
    },
    rows: (estimates) => estimates.map((estimate, bin) => ({ ...sites.labelOf(bin), ...estimate })),
  };
}

export function countsInBins(replica: Replica, bins: Bins): Counting<Profile> {
  const counts = new Int32Array(bins.cells);
  return {
    bins: bins.cells,
    scale: 1 / bins.cellSize,
    counts() {
      const { x, y } = replica.now.configuration;
      counts.fill(0);
      for (let id = replica.start.tracers.length; id < x.length; id++) {
        const row = bins.rows?.of(y[id]) ?? 0;
        if (row >= 0) counts[row * bins.count + bins.of(x[id] - x[0])]++;
      }
      return counts;
    },
    rows: (estimates) => bins.bathProfile(estimates),
  };
}

/**
 * ⟨X n⟩ − ⟨X⟩⟨n⟩ over the replicas of an ensemble, where X is the tracer's displacement along x since the start, and n
 * is the density in a bin of `density`. It shows how the bath stands when the tracer has got further than usual.
 *
 * @example definePipeline({ model: 'ssep1d', times: [16, 64], measurements: { xn: displacementDensity() } })
 */
export function displacementDensity(options: BinOptions = {}): Measurement<TracerEvent, Profile> {
  const bins = binCount('displacementDensity', options);
  const create: EnsembleFactory<Profile> = (replica) => {
    const { start } = replica;
    const frame = isLatticeStart(start) ? countsOnSites(replica, start) : countsInBins(replica, new Bins(start, bins));
    const value = replica.displacementOf();
    return {
      caption: { label: 'correlation of displacement and density', unit: 'particles', axis: distanceAxis(start) },
      sampled: [
        { degree: 2, bins: frame.bins, value, counts: frame.counts },
        { degree: 4, value },
      ],
      result({ sums: [sums, ofX], time }) {
        const estimates = covariancesOf(sums, ofX, frame.scale ?? 1);
        return frame.rows(frame.still || time === 0 ? estimates.map(() => exactly(0)) : estimates);
      },
    };
  };
  return onlyAtTimes('displacementDensity', 'density', create, { isProfile: true });
}
