import { continuumOf, unitsOf } from '../../events/geometry.js';
import { Grid } from '../../events/lattice/grid.js';
import { letterCodesOf } from '../../events/lattice/letters.js';
import { profileSites } from '../../events/lattice/profile-sites.js';
import { isLatticeStart, type LatticeStart, type TracerEvent } from '../../events/types.js';
import { exactly, type Profile } from '../../statistics/estimate.js';
import { covariancesOf } from '../../statistics/replicas.js';
import { type BinOptions, Bins, binCount, type RowBins } from '../continuum/bins.js';
import { countedLetters } from '../lattice/counted-letters.js';
import type { Measurement } from '../measure.js';
import { onlyAtTimes } from './at-times.js';
import { type Counting, meanCounts } from './averages.js';
import type { EnsembleFactory, EnsembleMeasurement } from './ensemble-measurement.js';
import type { Replica } from './replica.js';

/** The bins of `density` in the first tracer's frame, and the bath particles that are in each now. */
interface TracerFrameBins extends Required<Counting<Profile>> {
  axis: string;
  label?: string;
}

function siteFrame(replica: Replica, start: LatticeStart, of?: string): TracerFrameBins {
  const [grid, sites] = [new Grid(start), profileSites(start)];
  const { label, isCounted, certain } = countedLetters(start, of);
  const counts = new Int32Array(sites.count);
  // The pressure site is in no bin.
  const binOf = new Int32Array(grid.cells).fill(-1);
  for (let bin = 0; bin < sites.count; bin++) binOf[sites.cellOf(bin)] = bin;
  return {
    bins: sites.count,
    scale: 1,
    axis: 'x, sites ahead of the tracer',
    label,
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

function frameOf(replica: Replica, count: number, rows?: RowBins, of?: string): TracerFrameBins {
  const { start } = replica;
  if (isLatticeStart(start)) return siteFrame(replica, start, of);
  const bins = new Bins(start, count);
  const counts = new Int32Array(count * (rows?.count ?? 1));
  return {
    bins: counts.length,
    scale: 1 / (bins.width * (rows?.height ?? 1)),
    axis: bins.axis,
    still: Boolean(continuumOf(start).alone),
    counts() {
      const { x, y } = replica.now.configuration;
      counts.fill(0);
      for (let id = start.tracers.length; id < x.length; id++) {
        const row = rows?.of(y[id]) ?? 0;
        if (row >= 0) counts[row * count + bins.of(x[id] - x[0])]++;
      }
      return counts;
    },
    rows: (estimates) => bins.profile(estimates, rows),
  };
}

/** The bath's density in the tracer's frame, over the replicas. `bins` and `rows` are for the continuum. */
export function densityAtTimes(
  replica: Replica,
  bins: number,
  rows?: RowBins,
  of?: string,
): EnsembleMeasurement<Profile> {
  const frame = frameOf(replica, bins, rows, of);
  const unit = `particles / ${unitsOf(replica.start).cell}${rows ? '²' : ''}`;
  return {
    caption: { label: frame.label ?? 'density', unit, axis: frame.axis },
    quantity: rows && 'densityMap',
    ...meanCounts(replica, frame),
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
    const frame = frameOf(replica, bins);
    const value = replica.displacementOf();
    return {
      caption: { label: 'correlation of displacement and density', unit: 'particles', axis: frame.axis },
      sampled: [
        { degree: 2, bins: frame.bins, value, counts: frame.counts },
        { degree: 4, value },
      ],
      result({ sums: [sums, ofX], time }) {
        const estimates = covariancesOf(sums, ofX, frame.scale);
        return frame.rows(frame.still || time === 0 ? estimates.map(() => exactly(0)) : estimates);
      },
    };
  };
  return onlyAtTimes('displacementDensity', 'density', create, { isProfile: true });
}
