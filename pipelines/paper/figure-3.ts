import { defineFigure, type Profile } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { at, scaled, signed } from './shared/numbers.js';

const params = { length: 81, width: 5, particles: 150, p: 1.5, q: 0.5 };
const reach = 18;

/** One row near the tracer, with a gap at the tracer's own site. */
function row(profile: Profile, y: number): Profile {
  const sites = profile.filter((site) => site.y === y && Math.abs(site.x) <= reach);
  return y === 0 ? sites.toSpliced(reach, 0, { ...sites[0], x: 0, value: NaN }) : sites;
}

const meanField = {
  cause: 'approximation',
  note: 'Theory 2 is a mean field: it neglects the correlations between neighbouring sites.',
} as const;

export default defineFigure({
  title: 'Figure 3. The density round the tracer in a lattice channel',
  runs: {
    channel: { model: 'ssep2d', params, measure: ['velocity', 'density'], sharpen: true, time: 3e5, fullTime: 2e6 },
  },
  show({ channel }) {
    const { density, velocity } = channel.measurements;
    const first = predict('ssep2d', params, { method: 'zeroth-order' }).measurements;
    const second = predict('ssep2d', params, { neighbours: density }).measurements;
    return {
      plot: {
        caption: '81 × 5 sites, N = 150, p = 1.5, q = 0.5. Row y = 0 is the tracer’s, and y = 2 lies along the wall.',
        x: { label: 'x, distance ahead of the tracer', unit: 'sites', whole: true },
        panels: [0, 1, 2].map((y) => ({
          y: { label: `density at y = ${y}`, unit: 'particles / site' },
          height: 170,
          series: [
            { role: 'theory', label: 'theory 2', points: row(second.density, y) },
            { role: 'theory', label: 'theory 1', points: row(first.density, y) },
            { role: 'simulation', points: row(density, y) },
          ],
        })),
      },
      comparisons: [
        {
          quantity: 'A_{−} = 1 + q[1 − ρ(−1, 0)]',
          ours: scaled(at(density, -1), -params.q, 1 + params.q),
          printed: '1.33',
          cause: 'misprint',
          note: 'The printed A_{−} should read 1.34.',
        },
        ...[
          [1, 0],
          [-1, 0],
          [0, 1],
          [0, 2],
        ].map(([x, y]) => ({
          quantity: `ρ(${signed(x)}, ${y})`,
          ours: at(density, x, y),
          theory: at(second.density, x, y),
          ...meanField,
        })),
        { quantity: 'velocity', ours: velocity, theory: second.velocity, ...meanField },
      ],
      notes: [
        'Both theories are equation (14). Theory 1 puts the mean density on the four sites next to the tracer, and ' +
          'theory 2 the densities measured there. The table has theory 2.',
      ],
    };
  },
});
