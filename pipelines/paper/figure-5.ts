import { defineFigure, pressureLambdas } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { meanDensity, probeRuns, wideChannel } from './shared/channel-runs.js';
import { at, curve, scaled, signed } from './shared/numbers.js';

const columns = [-5, -3, -1, 1];
const lambdas = pressureLambdas(wideChannel, { method: 'paper' }).filter((lambda) => lambda > 0);

/** The occupation of a site that is in equilibrium with a bath of this density. */
const equilibrium = (density: number, lambda: number): number => (lambda * density) / (1 - density + lambda * density);

export default defineFigure({
  title: 'Figure 5. The occupation of the pressure site against its entry rate',
  runs: { probes: probeRuns(columns, lambdas, { time: 1.2e4, fullTime: 5e4 }) },
  show({ probes }) {
    const { density } = predict('ssep2d', wideChannel, { method: 'mean-field' }).measurements;
    const theory = (column: number, lambda: number): number => equilibrium(at(density, column, 4).value, lambda);
    const measured = (column: number) =>
      probes
        .filter(({ params }) => params.probeColumn === column)
        .map(({ params, measurements }) => ({ x: params.lambda, ...measurements.wallDensity }));
    const seriesAbove = (background: (lambda: number) => number) =>
      columns.flatMap((column) => [
        {
          role: 'simulation' as const,
          group: `x = ${signed(column)}`,
          points: measured(column).map((point) => scaled(point, 1, -background(point.x))),
        },
        {
          role: 'theory' as const,
          label: 'local equilibrium',
          group: `x = ${signed(column)}`,
          points: curve(0, 1, (lambda) => theory(column, lambda) - background(lambda), 50),
        },
      ]);
    return {
      plot: {
        caption: '81 × 9 sites, N = 365, p = 1.9, q = 0.1. The lower panel takes away the curve of a uniform bath.',
        x: { label: 'entry rate λ', unit: '1 / time' },
        panels: [
          { y: { label: 'occupation ρ_{W}' }, series: seriesAbove(() => 0) },
          { y: { label: 'excess of ρ_{W}' }, series: seriesAbove((lambda) => equilibrium(meanDensity, lambda)) },
        ],
      },
      comparisons: columns.map((column) => ({
        quantity: `ρ_{W} at λ = 1, x = ${signed(column)}`,
        ours: at(measured(column), 1),
        theory: theory(column, 1),
        cause: 'approximation',
        note: 'Local equilibrium and the mean field are both approximations.',
      })),
      notes: ['The theory is λρ/(1 − ρ + λρ), with the mean-field density ρ of the site beneath.'],
    };
  },
});
