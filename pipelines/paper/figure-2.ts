import { defineFigure } from 'tracerflow';
import { continuumDensity } from 'tracerflow/theory';
import { curve } from './shared/numbers.js';

// These give V = A₊ − A₋ = 1 and K = (A₊ + A₋)/2 = 1.
const strip = { width: 4, aPlus: 1.5, aMinus: 0.5, dipole: 1 };

/** The field diverges at the origin, where NaN breaks the line. */
const field = (x: number, y: number): number => (x === 0 && y === 0 ? NaN : continuumDensity(strip, x, y));

/** The midpoint rule is exact for the cosines that the field is made of. */
function acrossStrip(x: number, nodes = 64): number {
  const values = Array.from({ length: nodes }, (_, node) => field(x, ((node + 0.5) / nodes - 0.5) * strip.width));
  return (values.reduce((sum, value) => sum + value) * strip.width) / nodes;
}

export default defineFigure({
  title: 'Figure 2. The density round a tracer in the continuum',
  show: () => ({
    plot: {
      caption: 'Equation (12) in a strip of width 4, with V = K = d = 1. On y = 0 it diverges at the tracer.',
      x: { label: 'x, distance ahead of the tracer', unit: 'sites' },
      panels: [
        {
          y: { label: 'density less its background', unit: 'particles / site', domain: [-0.4, 0.6] },
          guides: [{ value: 0 }],
          series: [0, 1, 2].map((y) => ({
            role: 'theory',
            label: 'equation (12)',
            group: `y = ${y}`,
            points: curve(-4, 6, (x) => field(x, y), 400),
          })),
        },
      ],
    },
    comparisons: [{ quantity: 'the field at x = 1, integrated over y', ours: acrossStrip(1), theory: Math.exp(-1) }],
    notes: ['Nothing is simulated. The theory in the table is equation (13).'],
  }),
});
