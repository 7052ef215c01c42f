import { defineFigure } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { at, curve, scaled } from './shared/numbers.js';
import { longRing, meanField, noNoise, ring, ringRuns } from './shared/ring-runs.js';

const currents = [
  { name: 'totalCurrent', symbol: 'J', group: 'all particles, J' },
  { name: 'bathCurrent', symbol: 'J_{B}', group: 'the bath, J_{B}' },
] as const;

export default defineFigure({
  title: 'Figure 8. The currents on the ring against the exchange factor',
  runs: { rings: ringRuns },
  show({ rings }) {
    const measured = (name: 'totalCurrent' | 'bathCurrent') =>
      rings.map(({ params, measurements }) => ({ x: params.epsilon, ...scaled(measurements[name], 1e3) }));
    const exact = predict('ssep1d', { ...ring, epsilon: 0 }).measurements;
    return {
      plot: {
        caption: 'L = 500, N = 99, p = 1.3, q = 0.7. The bath’s current changes sign as exchanges become frequent.',
        x: { label: 'exchange factor ε' },
        panels: [
          {
            y: { label: 'current through a bond', unit: '10^{−3} / time' },
            guides: [{ value: 0 }],
            series: currents.flatMap(({ name, group }) => [
              { role: 'simulation', group, points: measured(name) },
              {
                role: 'theory',
                label: 'long ring, equations (59) and (60)',
                group,
                points: curve(0, 1, (epsilon) => 1e3 * (longRing(epsilon)[name]?.value ?? NaN)),
              },
            ]),
          },
        ],
      },
      comparisons: currents.flatMap(({ name, symbol }) =>
        [0, 0.1, 1].map((epsilon) => ({
          quantity: `10^{3} ${symbol} at ε = ${epsilon}`,
          ours: at(measured(name), epsilon),
          theory: 1e3 * ((epsilon === 0 ? exact : longRing(epsilon))[name]?.value ?? NaN),
          ...(epsilon === 0.1 && meanField),
        })),
      ),
      notes: [
        'The table’s theory is exact at ε = 0 (the zero-range process) and at ε = 1. The ' +
          'curves are for an endless ring, so they miss the rise below ε ≈ 0.02, where the pile-up spans this one.',
        noNoise,
      ],
    };
  },
});
