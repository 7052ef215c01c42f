import { continuumOf, latticeOf, unitsOf } from '../../events/geometry.js';
import { Grid } from '../../events/lattice/grid.js';
import { letterCodesOf } from '../../events/lattice/letters.js';
import { profileSites } from '../../events/lattice/profile-sites.js';
import { isLatticeStart, type LatticeStart, type StartEvent, type TracerEvent } from '../../events/types.js';
import { startRegions } from '../../models/lattice.js';
import { startsAtRandom } from '../../models/rules/possible.js';
import { type Estimate, exactly, type Profile } from '../../statistics/estimate.js';
import { covariancesOf, meanCountsOf } from '../../statistics/replicas.js';
import { type BinOptions, Bins, binCount, type RowBins } from '../continuum/bins.js';
import { countedLetters } from '../lattice/counted-letters.js';
import type { Measurement } from '../measure.js';
import { onlyAtTimes } from './at-times.js';
import type { EnsembleFactory, EnsembleMeasurement } from './ensemble-measurement.js';
import type { Replica } from './replica.js';

/** The bins of `density` in the first tracer's frame, and the bath particles that are in each now. */
interface TracerFrameBins {
  bins: number;
  counts(): Int32Array;
  /** Turns a count into a density. */
  scale: number;
  axis: string;
  label?: string;
  /** Whether the counts can never change. */
  still: boolean;
  profile(estimates: Estimate[]): Profile;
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
    profile: (estimates) => estimates.map((estimate, bin) => ({ ...sites.labelOf(bin), ...estimate })),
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
    profile: (estimates) => bins.profile(estimates, rows),
  };
}

/** Whether every replica starts from the same places. */
export function startsAlike(start: StartEvent): boolean {
  if (!isLatticeStart(start)) return true;
  if (start.table) return !startsAtRandom(start.table);
  return startRegions(latticeOf(start)).every(({ sites, count }) => !(count % sites.length));
}

/** The bath's density in the tracer's frame, over the replicas. `bins` and `rows` are for the continuum. */
export function densityAtTimes(
  replica: Replica,
  bins: number,
  rows?: RowBins,
  of?: string,
): EnsembleMeasurement<Profile> {
  const frame = frameOf(replica, bins, rows, of);
  const fixedStart = startsAlike(replica.start);
  const unit = `particles / ${unitsOf(replica.start).cell}${rows ? '²' : ''}`;
  return {
    caption: { label: frame.label ?? 'density', unit, axis: frame.axis },
    quantity: rows && 'densityMap',
    sampled: [{ degree: 0, bins: frame.bins, value: () => 0, counts: frame.counts }],
    result([sums], time) {
      const estimates = meanCountsOf(sums, frame.scale);
      const certain = sums.count > 0 && (frame.still || (time === 0 && fixedStart));
      return frame.profile(certain ? estimates.map(({ value }) => exactly(value)) : estimates);
    },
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
      result([sums, ofX], time) {
        const estimates = covariancesOf(sums, ofX, frame.scale);
        return frame.profile(frame.still || time === 0 ? estimates.map(() => exactly(0)) : estimates);
      },
    };
  };
  return onlyAtTimes('displacementDensity', 'density', create, { isProfile: true });
}
