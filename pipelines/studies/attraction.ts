import { defineFigure, type FigureRun } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { at } from '../paper/shared/numbers.js';
import { type Distances, FARTHEST } from './shared/ring-pair.js';
import { againstReference, referenceNote } from './shared/rows.js';

const system = (length: number, qSwap: number) => ({
  length,
  particles: length / 2 - 1,
  p: 1.6,
  q: 0.4,
  pSwap: 0.5,
  qSwap,
  tracers: 2,
});

const rings = (qSwap: number): FigureRun[] =>
  [50, 200].map((length) => ({
    pipeline: 'shared/ring-pair.ts',
    params: system(length, qSwap),
    warmUp: 5e4,
    time: 3e6,
    fullTime: 2e7,
  }));

export default defineFigure({
  title: 'Two driven tracers attract each other',
  runs: { extended: rings(1.25), localised: rings(0.125) },
  show({ extended, localised }) {
    const [bound, free] = [extended, localised].map((runs) =>
      runs.map(({ measurements }) => measurements.distance as Distances),
    );
    const { gap = [], meanDistance } = predict('ssep1d', system(200, 1.25), { method: 'bound-pair' }).measurements;
    const geometric = gap.filter(({ x }) => x >= 1 && x <= FARTHEST).map(({ x, value }) => ({ x, value: 2 * value }));
    return {
      plot: {
        caption: 'A half-filled ring of 200, with two equal tracers: p = 1.6, q = 0.4 and p′ = 0.5.',
        x: { label: 'distance between the tracers', unit: 'sites', whole: true },
        panels: [
          {
            y: { label: 'share of the time', log: true },
            series: [
              { role: 'simulation', group: 'extended, q′ = 1.25', points: bound[1].shares },
              { role: 'theory', label: 'bound pair', group: 'extended, q′ = 1.25', points: geometric },
              { role: 'simulation', group: 'localised, q′ = 0.125', points: free[1].shares },
            ],
            guides: [{ value: 2 / 199, label: 'no interaction' }],
          },
        ],
      },
      comparisons: [
        againstReference('mean distance, extended, L = 50', bound[0].mean, [3.41, 0.03]),
        againstReference('mean distance, extended, L = 200', bound[1].mean, [2.58, 0.01]),
        ...[0.397, 0.235, 0.141].map((share, index) =>
          againstReference(`P(${index + 1}), extended, L = 200`, at(bound[1].shares, index + 1), [share, 0.001]),
        ),
        againstReference('mean distance, localised, L = 50', free[0].mean, [12.66, 0.05]),
        againstReference('mean distance, localised, L = 200', free[1].mean, [48.9, 0.8]),
        {
          quantity: 'mean distance, extended, L = 200, against the long ring',
          ours: bound[1].mean,
          theory: meanDistance,
          cause: 'approximation',
          note: 'The theory is for an endless ring.',
        },
      ],
      notes: [
        'The geometric law of the distance is our own derivation. Independent tracers would be about L/4 apart.',
        referenceNote,
      ],
    };
  },
});
