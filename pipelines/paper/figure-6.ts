import { from, lastValueFrom } from 'rxjs';
import { defineFigure, integratePressure, pressureLambdas } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { meanDensity, probeRuns, wideChannel } from './shared/channel-runs.js';
import { at, signed } from './shared/numbers.js';

const columns = [-15, -9, -5, -3, -1, 1, 3, 5, 7, 10, 15];

export default defineFigure({
  title: 'Figure 6. The pressure on the wall of a lattice channel',
  runs: {
    probes: probeRuns(columns, pressureLambdas(wideChannel), { time: 2e4, fullTime: 1.2e5 }),
    channel: { model: 'ssep2d', params: wideChannel, measure: ['density'], sharpen: true, time: 1e5, fullTime: 6e5 },
  },
  async show({ probes, channel }) {
    const { pressure } = await lastValueFrom(from(probes).pipe(integratePressure()));
    const meanField = predict('ssep2d', wideChannel, { method: 'mean-field' }).measurements.pressure ?? [];
    const fromDensity = channel.measurements.density
      .filter(({ y }) => y === 4)
      .map((site) => ({
        ...site,
        value: -Math.log1p(-site.value),
        error: site.error && site.error / (1 - site.value),
      }));
    const near = ({ x }: { x: number }): boolean => Math.abs(x) <= 20;
    return {
      plot: {
        caption: '81 × 9 sites, N = 365, p = 1.9, q = 0.1. Local equilibrium is P = −ln(1 − ρ), equation (30).',
        x: { label: 'x, distance ahead of the tracer', unit: 'sites', whole: true },
        panels: [
          {
            y: { label: 'wall pressure', unit: 'kT / site' },
            guides: [{ value: -Math.log1p(-meanDensity), label: 'uniform bath' }],
            series: [
              { role: 'simulation', label: 'pressure site, equation (29)', points: pressure },
              {
                role: 'simulation',
                label: 'local equilibrium, measured ρ',
                draw: 'line',
                points: fromDensity.filter(near),
              },
              { role: 'theory', label: 'local equilibrium, mean-field ρ', points: meanField.filter(near) },
            ],
          },
        ],
      },
      comparisons: [-5, -3, -1, 1].map((x) => ({
        quantity: `pressure at x = ${signed(x)}`,
        ours: at(pressure, x),
        theory: at(fromDensity, x, 4),
        cause: 'approximation',
        note: 'Local equilibrium is an approximation, and the pressure site itself lowers P by 0.0014 in a bath this small.',
      })),
      notes: [
        'The table’s theory is local equilibrium with the measured density. We integrate ' +
          'over λ with four Gauss nodes, where the paper fits 21 points: the integral is the same, for a fifth of the runs.',
      ],
    };
  },
});
