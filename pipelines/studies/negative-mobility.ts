import { defineFigure, type FigureRun } from 'tracerflow';
import { againstReference, referenceNote } from './shared/rows.js';

function ring(length: number, particles: number, swapDistance: number, time = 4e5): FigureRun {
  const params = { length, particles, p: 1.5, q: 0.5, pSwap: 1, qSwap: 1, swapDistance };
  return { model: 'ssep1d', params, measure: ['velocity'], warmUp: 5e4, time, fullTime: 4e6 };
}

const crowds = [10, 30, 50, 70, 100, 120, 145, 170, 190];

export default defineFigure({
  title: 'Absolute negative mobility',
  runs: {
    acrossHole: crowds.map((particles) => ring(201, particles, 2, particles === 120 ? 2e6 : 4e5)),
    neighbours: crowds.map((particles) => ring(201, particles, 1)),
    longer: ring(601, 510, 2, 1e6),
  },
  show({ acrossHole, neighbours, longer }) {
    const points = (runs: typeof acrossHole) =>
      runs.map(({ params, measurements }) => ({ x: params.particles / 200, ...measurements.velocity }));
    const velocity = (runs: typeof acrossHole, particles: number) =>
      runs[crowds.indexOf(particles)].measurements.velocity;
    return {
      plot: {
        caption:
          'A ring of 201 sites. The hops are biased forwards, p = 1.5 and q = 0.5; the exchanges are not, p′ = q′ = 1.',
        x: { label: 'density of the bath', domain: [0, 1] },
        panels: [
          {
            y: { label: 'tracer velocity', unit: 'sites / time' },
            series: [
              { role: 'simulation', group: 'exchange across a hole', points: points(acrossHole) },
              { role: 'simulation', group: 'exchange with a neighbour', points: points(neighbours) },
            ],
            guides: [{ value: 0 }, { x: 0.5, label: 'half filling' }],
          },
        ],
      },
      comparisons: [
        againstReference('velocity, N = 30', velocity(acrossHole, 30), [0.466, 0.002]),
        againstReference('velocity, N = 120', velocity(acrossHole, 120), [-0.0142, 0.0002]),
        againstReference('velocity, N = 170', velocity(acrossHole, 170), [-0.0776, 0.0004]),
        againstReference('velocity, L = 601, N = 510', longer.measurements.velocity, [-0.0792, 0.0004]),
        againstReference('velocity, N = 170, neighbours', velocity(neighbours, 170), [0.1126, 0.0008]),
      ],
      notes: [
        'The exchange across a hole is swapDistance 2. That unbiased exchanges of this kind reverse the drift above half filling is our own derivation.',
        referenceNote,
      ],
    };
  },
});
