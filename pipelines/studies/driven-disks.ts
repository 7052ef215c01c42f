import { defineFigure, type Estimate, type FigureRun, type Profile } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { at } from '../paper/shared/numbers.js';
import { bins, pair } from './shared/disk-pair.js';

const channel = (width: number, force: number, particles: number, time: number): FigureRun => ({
  pipeline: 'shared/disk-pair.ts',
  params: { width, force, particles },
  warmUp: 2e4,
  time,
  fullTime: 5 * time,
});

/** The distances of two disks without a bath. */
function withoutBath(width: number): Profile {
  const { gap = [] } = predict('disks', { ...pair, width, particles: 0 }, { bins }).measurements;
  return gap.filter(({ x }) => x > 0).map((bin) => ({ ...bin, value: 2 * bin.value }));
}

const distancesIn = ({ measurements }: { measurements: object }) =>
  measurements as { distance: Profile; meanDistance: Estimate };

const meanOf = (distances: Profile): number => distances.reduce((sum, { x, value }) => sum + x * value, 0);

const singleFile = { ...pair, width: 1.9, particles: 10, tracers: [{ force: 1 }, { force: 0.2 }] };

export default defineFigure({
  title: 'The gap between two driven disks',
  runs: {
    alone: channel(2.3, 1, 0, 2e6),
    baths: [channel(2.1, 1, 10, 1.5e6), channel(2.3, 1, 10, 1.5e6), channel(3, 1, 10, 1e6)],
    file: { model: 'disks', params: singleFile, measure: ['velocity'], time: 2e5, fullTime: 1e6 },
  },
  show({ alone, baths, file }) {
    const equilibrium = withoutBath(alone.params.width);
    const { distance, meanDistance } = distancesIn(alone);
    return {
      plot: {
        caption:
          'Two disks, each under a force of 1, in a channel of length 40 at γ = 2. The bins are one diameter wide.',
        x: { label: 'distance between the tracers', unit: 'diameters', domain: [0, 20] },
        panels: [
          {
            y: { label: 'share of the time' },
            series: [
              { role: 'simulation', group: 'no bath, width 2.3', points: distance },
              { role: 'theory', label: 'equilibrium', group: 'no bath, width 2.3', points: equilibrium },
              ...baths.map((run) => ({
                role: 'simulation' as const,
                draw: 'band' as const,
                group: `10 bath disks, width ${run.params.width}`,
                points: distancesIn(run).distance,
              })),
            ],
          },
        ],
      },
      comparisons: [
        { quantity: 'share within a diameter, no bath', ours: at(distance, 0.5), theory: at(equilibrium, 0.5) },
        { quantity: 'mean distance, no bath', ours: meanDistance, theory: meanOf(equilibrium) },
        ...baths.map((run) => ({
          quantity: `mean distance, width ${run.params.width}, against no bath`,
          ours: distancesIn(run).meanDistance,
          theory: meanOf(withoutBath(run.params.width)),
          note: 'This difference is the effect of the bath, for which there is no theory.',
        })),
        {
          quantity: 'velocity in single file, forces 1 and 0.2',
          ours: file.measurements.velocity,
          theory: predict('disks', singleFile).measurements.velocity,
        },
      ],
      notes: [
        'The theories are exact: equilibrium in a frame that moves with the pair, and the balance of forces. Nothing here is compared with a printed result.',
      ],
    };
  },
});
