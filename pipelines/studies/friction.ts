import { defineFigure, type FigureRun } from 'tracerflow';
import { diskRates } from 'tracerflow/theory';
import { scaled } from '../paper/shared/numbers.js';

const channel = { length: 50, particles: 5, width: 2.1, force: 0.2 };
const frictions = [0.2, 0.5, 1, 2, 5, 10, 20];

const disks = frictions.map(
  (gamma): FigureRun => ({
    model: 'disks',
    params: { ...channel, gamma, frameInterval: 20 },
    measure: ['velocityFromOvertakes'],
    time: gamma < 1 ? 5e5 : 2e6,
    fullTime: 1e7,
  }),
);

const rings = frictions.map(
  (gamma): FigureRun => ({
    model: 'ssep1d',
    params: { length: channel.length, particles: channel.particles, ...diskRates({ ...channel, gamma }) },
    measure: ['velocity'],
    sharpen: true,
    time: 2e6,
  }),
);

export default defineFigure({
  title: 'The disks against their lattice, from inertial to overdamped',
  runs: { disks, rings },
  show({ disks, rings }) {
    // A free disk moves at F/γ in raw time, which is F in the lattice's.
    const mobilities = frictions.map((gamma, index) => ({
      ofDisks: { x: gamma, ...scaled(disks[index].measurements.velocityFromOvertakes, gamma / channel.force) },
      ofRing: { x: gamma, ...scaled(rings[index].measurements.velocity, 1 / channel.force) },
    }));
    return {
      plot: {
        caption:
          'L = 50, width 2.1, 5 bath disks and F = 0.2. The lattice is simulated with the closed forms of p, q and ε.',
        x: { label: 'friction γ', log: true },
        panels: [
          {
            y: { label: 'velocity over that of a free disk', log: true },
            series: [
              { role: 'simulation', group: 'disks', points: mobilities.map(({ ofDisks }) => ofDisks) },
              { role: 'simulation', group: 'lattice', points: mobilities.map(({ ofRing }) => ofRing) },
            ],
            guides: [
              { value: 1, label: 'free disk' },
              { value: 1 / (channel.particles + 1), label: 'single file' },
            ],
          },
        ],
      },
      comparisons: mobilities.map(({ ofDisks, ofRing }) => ({
        quantity: `γV/F at γ = ${ofDisks.x}, against the lattice`,
        ours: ofDisks,
        theory: ofRing,
        cause: 'approximation',
        note: 'The map gives the tracer a drive of about 2.5F/γ, where a disk has F: the two meet only a little above γ = 2.',
      })),
      notes: [
        'The paper has γ = 2 alone, so nothing here is compared with its print. The closed forms of the rates are our own derivation.',
      ],
    };
  },
});
