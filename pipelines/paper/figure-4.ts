import { defineFigure, type FigureRun, type Ssep2dParams } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { curve } from './shared/numbers.js';

const [length, density] = [41, 0.81];
const widths = [3, 5, 9];

function channel(width: number, bias: number): Partial<Ssep2dParams> {
  return { length, width, particles: Math.round(density * (length * width - 1)), p: 1 + bias / 2, q: 1 - bias / 2 };
}

const meanField = (width: number, bias: number): number =>
  predict('ssep2d', channel(width, bias), { method: 'mean-field' }).measurements.velocity.value;

const runs: FigureRun[] = widths.flatMap((width) =>
  [0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2].map((bias) => ({
    model: 'ssep2d',
    params: channel(width, bias),
    measure: ['velocity'],
    sharpen: true,
    warmUp: 2e3,
    time: 4e4,
    fullTime: 2e5,
  })),
);

export default defineFigure({
  title: 'Figure 4. The tracer’s velocity against its bias in a dense channel',
  runs: { channels: runs },
  show({ channels }) {
    const points = channels.map(({ params: { width, p, q }, measurements }) => ({
      width,
      x: p - q,
      ...measurements.velocity,
    }));
    return {
      plot: {
        caption: 'Length 41, mean density 0.81, p + q = 2. The straight line is the velocity in an undisturbed bath.',
        x: { label: 'bias p − q', unit: '1 / time' },
        panels: [
          {
            y: { label: 'tracer velocity', unit: 'sites / time', domain: [0, 0.2] },
            series: [
              ...widths.flatMap((width) => [
                {
                  role: 'simulation' as const,
                  group: `width ${width}`,
                  points: points.filter((point) => point.width === width),
                },
                {
                  role: 'theory' as const,
                  label: 'mean field',
                  group: `width ${width}`,
                  points: curve(0, 2, (bias) => meanField(width, bias), 20),
                },
              ]),
              {
                role: 'theory',
                label: '(p − q)(1 − mean density)',
                points: curve(0, 2, (bias) => bias * (1 - density), 40),
              },
            ],
          },
        ],
      },
      comparisons: points
        .filter(({ x }) => x === 1)
        .map((point) => ({
          quantity: `velocity at p − q = 1, width ${point.width}`,
          ours: point,
          theory: meanField(point.width, 1),
          cause: 'approximation',
          note: 'The mean field neglects correlations, which slow the tracer.',
        })),
      notes: [
        'The paper gives neither the widths nor p + q: we chose 3, 5 and 9, and p + q = 2 ' +
          'as in its other figures. The theory is equation (28) with the self-consistent solution of (14).',
      ],
    };
  },
});
