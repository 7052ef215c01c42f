import { defineFigure } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { at, curve } from './shared/numbers.js';
import { longRing, meanField, noNoise, ring, ringRuns } from './shared/ring-runs.js';

const plain = (epsilon: number): number => longRing(epsilon).velocity.value;
const pushing = (epsilon: number): number => longRing(epsilon).velocityWithPushing?.value ?? NaN;

export default defineFigure({
  title: 'Figure 9. The tracer’s velocity on the ring against the exchange factor',
  runs: { rings: ringRuns },
  show({ rings }) {
    const points = rings.map(({ params, measurements }) => ({ x: params.epsilon, ...measurements.velocity }));
    return {
      plot: {
        caption:
          'L = 500, N = 99, p = 1.3, q = 0.7. Inset: with rare exchanges, the tracer also pushes the bath along.',
        x: { label: 'exchange factor ε' },
        panels: [
          {
            y: { label: 'tracer velocity', unit: 'sites / time' },
            series: [
              { role: 'simulation', points },
              { role: 'theory', label: 'long ring, equation (58)', points: curve(0, 1, plain) },
            ],
            inset: {
              x: { label: 'ε' },
              y: { label: 'velocity' },
              corner: 'bottom-right',
              series: [
                { role: 'simulation', points: points.filter(({ x }) => x <= 0.02) },
                { role: 'theory', label: 'long ring, equation (58)', points: curve(0, 0.02, plain, 20) },
                { role: 'theory', label: 'with u*/N, equation (61)', points: curve(0, 0.02, pushing, 20) },
              ],
            },
          },
        ],
      },
      comparisons: [
        { epsilon: 0, theory: predict('ssep1d', { ...ring, epsilon: 0 }).measurements.velocity },
        { epsilon: 0.01, theory: pushing(0.01), ...meanField },
        { epsilon: 0.1, theory: plain(0.1), ...meanField },
        { epsilon: 0.5, theory: plain(0.5), ...meanField },
        { epsilon: 1, theory: plain(1) },
      ].map(({ epsilon, ...rest }) => ({ quantity: `velocity at ε = ${epsilon}`, ours: at(points, epsilon), ...rest })),
      notes: ['The table’s theory is exact at ε = 0 and 1, equation (61) at 0.01, and (58) otherwise.', noNoise],
    };
  },
});
