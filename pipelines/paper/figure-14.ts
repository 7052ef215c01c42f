import { defineFigure, type Estimate, type FigureRun, type Profile } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { densityRows } from './shared/disk-rows.js';
import { bins, channel, channelRun, diskChoices, passing } from './shared/disk-runs.js';
import { aheadOfTracer, at } from './shared/numbers.js';

const { length, particles } = channel;

const rings: FigureRun[] = passing.map(({ p, epsilon }) => ({
  model: 'ssep1d',
  params: { length, particles, p: Number(p), q: 2 - Number(p), epsilon: Number(epsilon) },
  measure: ['density'],
  sharpen: true,
  warmUp: 3e5,
  time: 2.5e6,
  fullTime: 5e6,
}));

/** The mean over the disks' first bin. Neighbouring sites err together, so the mean error is a close upper bound. */
function justAhead(density: Profile): Estimate {
  const sites = density.filter(({ x }) => x > 0 && x <= 25);
  const mean = (key: 'value' | 'error'): number => sites.reduce((sum, site) => sum + (site[key] ?? NaN), 0) / 25;
  return { value: mean('value'), error: mean('error'), converged: sites.every(({ converged }) => converged) };
}

function balance(width: number, velocity: Estimate): Profile {
  return predict('disks', { ...channel, width }, { bins, velocity: velocity.value }).measurements.density ?? [];
}

export default defineFigure({
  title: 'Figure 14. The density of disks that can pass each other',
  runs: { channels: passing.map(({ width }) => channelRun({ width })), rings },
  show: ({ channels, rings }) => ({
    plot: {
      caption: 'The systems of Table II. x runs round the ring: 1000 is just behind the tracer.',
      x: { label: 'x, distance ahead of the tracer', unit: 'diameters or sites', domain: [0, length] },
      panels: [
        {
          y: { label: 'density', unit: '1 / diameter or site' },
          series: passing.flatMap(({ width }, index) => [
            {
              role: 'simulation',
              label: 'disks',
              group: `width ${width}`,
              points: aheadOfTracer(channels[index].measurements.density, length),
            },
            {
              role: 'simulation',
              label: 'lattice',
              group: `width ${width}`,
              draw: 'band',
              points: aheadOfTracer(rings[index].measurements.density, length),
            },
            {
              role: 'theory',
              label: 'balance of forces',
              group: `width ${width}`,
              points: aheadOfTracer(balance(width, channels[index].measurements.velocity), length),
            },
          ]),
        },
      ],
    },
    comparisons: passing.flatMap(({ width }, index) =>
      densityRows(
        `width ${width}`,
        at(channels[index].measurements.density, 12.5),
        justAhead(rings[index].measurements.density),
        at(balance(width, channels[index].measurements.velocity), 12.5),
      ),
    ),
    notes: [
      'The lattice is the ring, simulated with the printed p^{HD} and ε^{HD}. The balance ' +
        'of forces is our own derivation, and takes the disks’ measured velocity.',
      diskChoices,
    ],
  }),
});
