import { defineFigure, type FigureRun } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { atEachTime, cumulant } from './shared/cumulants.js';
import { referenceNote } from './shared/rows.js';

const early = [1, 2, 5, 10, 25, 50, 100, 200, 400];
const systems = {
  driven: { length: 401, particles: 200, p: 1.6, q: 0.4, epsilon: 0 },
  uniform: { length: 201, particles: 100, p: 1, q: 1, epsilon: 0 },
  even: { length: 200, particles: 99, p: 1, q: 1, epsilon: 0, initial: 'even' as const },
};

function ring(name: keyof typeof systems, times: number[], replicas: number): FigureRun {
  return {
    model: 'ssep1d',
    params: systems[name],
    measure: ['cumulants'],
    times,
    replicas,
    fullReplicas: 10 * replicas,
  };
}

const curves = [
  { name: 'driven', order: 1, group: 'κ_{1}, driven' },
  { name: 'driven', order: 2, group: 'κ_{2}, driven' },
  { name: 'uniform', order: 2, group: 'κ_{2}, uniform start' },
  { name: 'even', order: 2, group: 'κ_{2}, even start' },
] as const;

export default defineFigure({
  title: 'Drift and spread as √t in single file',
  runs: {
    driven: ring('driven', [...early, 1000], 4000),
    uniform: ring('uniform', early, 12_000),
    even: ring('even', early, 12_000),
  },
  show: (runs) => ({
    plot: {
      caption: 'Half filling and no exchanges. The driven tracer has p = 1.6 and q = 0.4, and the others p = q = 1.',
      x: { label: 'time', log: true },
      panels: [
        {
          y: { label: 'cumulant of the displacement', log: true },
          series: curves.flatMap(({ name, order, group }) => {
            const theory = predict('ssep1d', systems[name], { times: runs[name].times ?? [], method: 'single-file' });
            return [
              { role: 'simulation' as const, group, points: cumulant(runs[name], order) },
              { role: 'theory' as const, label: 'the laws in √t', group, points: cumulant(theory, order) },
            ];
          }),
        },
      ],
    },
    comparisons: [
      ...atEachTime('driven', runs.driven, 1, { 100: [5.93, 0.05], 400: [11.84, 0.06], 1000: [18.9, 0.07] }),
      ...atEachTime('driven', runs.driven, 2, { 100: [11.5, 0.3], 400: [22.4, 0.4], 1000: [34.3, 0.7] }),
      ...atEachTime('uniform', runs.uniform, 2, { 25: [5.32, 0.1], 100: [11.1, 0.2], 400: [21.9, 0.3] }),
      ...atEachTime('even', runs.even, 2, { 25: [4.02, 0.04], 100: [8.01, 0.09], 400: [15.8, 0.2] }),
    ],
    notes: [
      'An even start lowers the variance by √2 for good. We have no formula for the driven variance.',
      referenceNote,
    ],
  }),
});
