import { defineFigure, type Estimate } from 'tracerflow';
import { diskRates } from 'tracerflow/theory';
import { pairRun, passing } from './shared/disk-runs.js';
import { curve } from './shared/numbers.js';

const printedFit = '0.814';

/** Unweighted least squares for a in ε = a (width − 2)², as in the paper. */
function fit(points: (Estimate & { x: number })[]): Estimate {
  const norm = points.reduce((sum, { x }) => sum + (x - 2) ** 4, 0);
  const weights = points.map(({ x }) => (x - 2) ** 2 / norm);
  return {
    value: points.reduce((sum, { value }, index) => sum + weights[index] * value, 0),
    error: Math.hypot(...points.map(({ error }, index) => weights[index] * (error ?? NaN))),
    converged: points.every(({ converged }) => converged),
  };
}

export default defineFigure({
  title: 'The fit of ε^{HD} against the width of the channel',
  runs: { pairs: passing.map(({ width }) => pairRun(width)) },
  show({ pairs }) {
    const points = pairs.map(({ params, measurements }) => ({
      x: params.width,
      ...measurements.overtakesPerCollision,
    }));
    const ours = fit(points);
    const parabola = (a: number): { x: number; value: number }[] => curve(2, 2.11, (width) => a * (width - 2) ** 2);
    return {
      plot: {
        caption: 'Two disks, L = 50, F = 0.2, γ = 2. The fits are ε = a (width − 2)^{2}.',
        x: { label: 'width of the channel', unit: 'diameters' },
        panels: [
          {
            y: { label: 'exchange factor ε^{HD}' },
            series: [
              { role: 'simulation', label: 'overtakes per collision', points },
              {
                role: 'printed',
                label: 'Table II',
                points: passing.map(({ width, epsilon }) => ({ x: width, value: Number(epsilon) })),
              },
              { role: 'theory', label: 'our fit', points: parabola(ours.value) },
              { role: 'theory', label: 'the printed fit', points: parabola(Number(printedFit)) },
              {
                role: 'theory',
                label: 'exact at F = 0',
                points: curve(2, 2.11, (width) => diskRates({ width }).epsilon),
              },
            ],
          },
        ],
      },
      comparisons: [
        {
          quantity: 'a in ε^{HD} = a (width − 2)^{2}',
          ours,
          printed: printedFit,
          note: 'The widest channel rules an unweighted fit, and there our ε^{HD} is below the printed one.',
        },
        ...passing.map(({ width, epsilon }, index) => ({
          quantity: `ε^{HD} by equation (69), width ${width}`,
          ours: pairs[index].measurements.overtakeIntervals.printedEpsilon,
          printed: epsilon,
          note: 'The printed formula does not give the printed table: quick returns after an overtake swamp it.',
        })),
      ],
    };
  },
});
