import { defineFigure, type FigureRun, type Ssep2dParams } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { curve } from '../paper/shared/numbers.js';
import { againstReference, referenceNote } from './shared/rows.js';

/** The force shares a fixed total rate out among the four directions, so the side hops slow down as it grows. */
function channel(totalRate: number, force: number): Partial<Ssep2dParams> {
  const sideRate = totalRate / (2 + 2 * Math.cosh(force / 2));
  const [p, q] = [sideRate * Math.exp(force / 2), sideRate * Math.exp(-force / 2)];
  return { length: 40, width: 5, particles: 20, sides: 'periodic', p, q, sideRate };
}

const forces = [1, 2, 3, 4, 5, 6, 8, 10];
const references: Record<number, Record<number, number[]>> = {
  40: { 2: [13.865, 0.005], 4: [19.479, 0.007], 6: [18.311, 0.01], 10: [13.545, 0.01] },
  4: { 2: [1.523, 0.002], 4: [2.413, 0.002], 6: [2.768, 0.002], 10: [2.932, 0.002] },
};

const channels = (totalRate: number): FigureRun[] =>
  forces.map((force) => ({
    model: 'ssep2d',
    params: channel(totalRate, force),
    measure: ['velocity'],
    warmUp: 1e3,
    time: 3e5,
    fullTime: 3e6,
  }));

const meanField = (totalRate: number, force: number): number =>
  predict('ssep2d', channel(totalRate, force), { method: 'mean-field' }).measurements.velocity.value;

export default defineFigure({
  title: 'Negative differential mobility',
  runs: { fast: channels(40), slow: channels(4) },
  show({ fast, slow }) {
    const tracers = [fast, slow].map((runs, index) => ({
      totalRate: [40, 4][index],
      velocities: runs.map(({ measurements }, run) => ({ x: forces[run], ...measurements.velocity })),
    }));
    return {
      plot: {
        caption: 'A 40 × 5 lattice with periodic sides and 20 particles. R is the sum of the tracer’s four hop rates.',
        x: { label: 'force F = ln(p/q)', domain: [0, 10.3] },
        panels: tracers.map(({ totalRate, velocities }) => ({
          y: { label: 'tracer velocity', unit: 'sites / time' },
          height: 220,
          series: [
            { role: 'simulation', group: `R = ${totalRate}`, points: velocities },
            {
              role: 'theory',
              label: 'mean field',
              group: `R = ${totalRate}`,
              points: curve(0, 10, (force) => meanField(totalRate, force), 50),
            },
          ],
        })),
      },
      comparisons: tracers.flatMap(({ totalRate, velocities }) =>
        velocities.flatMap(({ x, ...velocity }) => {
          const reference = references[totalRate][x];
          return reference ? [againstReference(`velocity, R = ${totalRate}, F = ${x}`, velocity, reference)] : [];
        }),
      ),
      notes: [
        'The mean field with side hops is our own derivation. It is some 2% high for the fast tracer.',
        referenceNote,
      ],
    };
  },
});
