import { defineFigure, type FigureRun } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { atEachTime, cumulant } from './shared/cumulants.js';
import { referenceNote } from './shared/rows.js';

const times = [3, 10, 30, 100, 300, 1000, 3000];
const strip = { length: 1000, width: 3, particles: 2984, sides: 'periodic' as const, sideRate: 0.2 };
const drive = { p: 3.6, q: 0 };

function channel(rates: typeof drive, replicas: number): FigureRun {
  return {
    model: 'ssep2d',
    params: { ...strip, ...rates },
    measure: ['cumulants'],
    times,
    replicas,
    fullReplicas: 10 * replicas,
  };
}

/** The slopes between neighbouring times, on log axes. Their errors take those times as independent. */
function exponents(points: ReturnType<typeof cumulant>): { x: number; value: number; error: number }[] {
  return points.slice(1).map((next, at) => {
    const [last, step] = [points[at], Math.log(next.x / points[at].x)];
    const error = Math.hypot(Number(last.error) / last.value, Number(next.error) / next.value) / step;
    return { x: Math.sqrt(last.x * next.x), value: Math.log(next.value / last.value) / step, error };
  });
}

export default defineFigure({
  title: 'Superdiffusion in a dense strip',
  runs: { driven: channel(drive, 8000), free: channel({ p: 1.8, q: 1.8 }, 4000) },
  show({ driven, free }) {
    const theory = predict('ssep2d', { ...strip, ...drive }, { times, method: 'dense-strip' });
    const measured = [
      { role: 'simulation' as const, group: 'κ_{1}, driven', points: cumulant(driven, 1) },
      { role: 'simulation' as const, group: 'κ_{2}, driven', points: cumulant(driven, 2) },
      { role: 'simulation' as const, group: 'κ_{2}, no drive', points: cumulant(free, 2) },
    ];
    const predicted = [1, 2].map((order) => ({
      role: 'theory' as const,
      label: 'independent holes',
      group: `κ_{${order}}, driven`,
      points: cumulant(theory, order),
    }));
    return {
      plot: {
        caption:
          '1000 × 3 with periodic sides and 15 holes. The driven tracer has p = 3.6 and q = 0, and the other p = q = 1.8. Its κ_{2} covers the κ_{1} of the first.',
        x: { label: 'time', log: true },
        panels: [
          { y: { label: 'cumulant of the displacement', log: true }, series: [...measured, ...predicted] },
          {
            y: { label: 'local exponent' },
            series: measured.map((series) => ({ ...series, points: exponents(series.points) })),
            guides: [{ value: 1 }, { value: 1.5, label: '3/2' }],
            height: 180,
          },
        ],
      },
      comparisons: [
        ...atEachTime('driven', driven, 1, {
          100: [0.49, 0.01],
          300: [1.36, 0.03],
          1000: [4.32, 0.06],
          3000: [12.6, 0.1],
        }),
        ...atEachTime('driven', driven, 2, { 100: [1.3, 0.05], 300: [5.4, 0.2], 1000: [28.5, 0.7], 3000: [129, 2] }),
        ...atEachTime('no drive', free, 2, { 100: [0.53, 0.04], 300: [1.24, 0.07], 1000: [3.9, 0.2], 3000: [12, 0.6] }),
      ],
      notes: [
        'The exponent stays short of 3/2: a term linear in t matters early, and the crossover to diffusion late.',
        referenceNote,
      ],
    };
  },
});
