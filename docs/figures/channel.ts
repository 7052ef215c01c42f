// The README's picture: tracerflow paper docs/figures/channel.ts --seed 1 --out FOLDER

import { defineFigure, type Profile } from 'tracerflow';
import { predict } from 'tracerflow/theory';

const params = { length: 81, width: 5, particles: 150, p: 1.5, q: 0.5 };
const near = (profile: Profile): Profile => profile.filter(({ x }) => x >= -10 && x <= 16);

/** One row, with a gap at the tracer's own site. */
function row(profile: Profile, y: number): Profile {
  const sites = near(profile).filter((site) => site.y === y);
  return y === 0 ? sites.toSpliced(10, 0, { ...sites[0], x: 0, value: NaN }) : sites;
}

export default defineFigure({
  title: 'A tracer driven to the right through an 81 × 5 channel',
  runs: { channel: { model: 'ssep2d', params, measure: ['velocity', 'density'], time: 4e6 } },
  show({ channel }) {
    const { density } = channel.measurements;
    const theory = predict('ssep2d', params).measurements.density;
    const scale = { label: 'density', unit: 'particles / site' };
    const marker = { x: 0, y: 0, label: 'tracer (map)' };
    return {
      plot: {
        x: { label: 'x, distance ahead of the tracer', unit: 'sites', whole: true },
        panels: [
          {
            y: { label: 'y', unit: 'rows', whole: true },
            height: 110,
            heatMap: {
              cells: near(density).map((site) => ({ y: 0, ...site })),
              scale: { label: 'density' },
              centre: density[0].value,
              marker,
            },
          },
          {
            y: scale,
            height: 190,
            series: [2, 1, 0].flatMap((y) => [
              { role: 'simulation', group: `y = ${y}`, points: row(density, y) },
              { role: 'theory', label: 'mean field', group: `y = ${y}`, points: row(theory, y) },
            ]),
          },
        ],
      },
    };
  },
});
