import { defineFigure, type Estimate, type FigureRun, type Profile } from 'tracerflow';
import { channel, channelRun, diskChoices, passing } from './shared/disk-runs.js';
import { aheadOfTracer, at } from './shared/numbers.js';

const { length, particles } = channel;

const rings: FigureRun[] = passing.map(({ p, epsilon }) => ({
  model: 'ssep1d',
  params: { length, particles, p: Number(p), q: 2 - Number(p), epsilon: Number(epsilon) },
  measure: ['density'],
  warmUp: 3e5,
  time: 2.5e6,
  fullTime: 1e7,
}));

/** The mean over the disks' first bin. Neighbouring sites err together, so the mean error is a close upper bound. */
function justAhead(density: Profile): Estimate {
  const sites = density.filter(({ x }) => x > 0 && x <= 25);
  const mean = (key: 'value' | 'error'): number => sites.reduce((sum, site) => sum + (site[key] ?? NaN), 0) / 25;
  return { value: mean('value'), error: mean('error'), converged: sites.every(({ converged }) => converged) };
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
          ]),
        },
      ],
    },
    comparisons: passing.map(({ width }, index) => ({
      quantity: `density at 0 < x < 25, width ${width}`,
      ours: at(channels[index].measurements.density, 12.5),
      theory: justAhead(rings[index].measurements.density),
      note: 'The map to the lattice is a heuristic. It piles the bath up more steeply than the disks do.',
    })),
    notes: [
      'There is no printed value. The table’s theory is the ring, simulated with the printed p^{HD} and ε^{HD}.',
      diskChoices,
    ],
  }),
});
