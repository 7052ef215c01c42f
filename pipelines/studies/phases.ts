import { defineFigure, type FigureRun, type Profile } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { curve } from '../paper/shared/numbers.js';
import { againstReference, referenceNote } from './shared/rows.js';

const system = (length: number, qSwap: number) => ({
  length,
  particles: (length - 1) / 2,
  p: 1.6,
  q: 0.4,
  pSwap: 0.5,
  qSwap,
});

const TRANSITION = 0.875;
const backRates = [0.25, 0.5, 0.7, TRANSITION, 1.05, 1.25];
const references: Record<number, Record<number, number[]>> = {
  65: { 0.25: [0.483, 0.0009], 0.875: [0.1122, 0.0007], 1.25: [0.0364, 0.0005] },
  257: { 0.25: [0.478, 0.0008], 0.875: [0.063, 0.0011], 1.25: [0.0095, 0.0003] },
};

const rings = (length: number): FigureRun[] =>
  backRates.map((qSwap) => ({
    model: 'ssep1d',
    params: system(length, qSwap),
    measure: ['velocity', ...(length === 257 && (qSwap === 0.25 || qSwap === 1.25) ? ['density'] : [])],
    sharpen: true,
    warmUp: 2e4,
    time: qSwap < TRANSITION ? 3e5 : 1e6,
    fullTime: 4e6,
  }));

const theory = (length: number, qSwap: number) =>
  predict('ssep1d', system(length, qSwap), { method: qSwap < TRANSITION ? 'localised' : 'extended' }).measurements;

const roundRing = (density: Profile): Profile =>
  density.map((bin) => ({ ...bin, x: ((bin.x + 257) % 257) / 257 })).sort((one, other) => one.x - other.x);

export default defineFigure({
  title: 'The localised and extended phases of a ring',
  runs: { short: rings(65), long: rings(257) },
  show({ short, long }) {
    const profiled = long.filter(({ measurements }) => measurements.density);
    return {
      plot: {
        caption:
          'Half filling, p = 1.6, q = 0.4 and p′ = 0.5. Inset: the density round the ring of 257, at q′ = 0.25 (flat) and 1.25.',
        x: { label: 'rate of backward exchanges q′' },
        panels: [
          {
            y: { label: 'tracer velocity', unit: 'sites / time' },
            series: [
              ...[short, long].map((runs) => ({
                role: 'simulation' as const,
                group: `L = ${runs[0].params.length}`,
                points: runs.map(({ params, measurements }) => ({ x: params.qSwap, ...measurements.velocity })),
              })),
              {
                role: 'theory',
                label: 'localised',
                points: curve(0.2, 0.87, (qSwap) => theory(2001, qSwap).velocity.value, 20),
              },
              ...[65, 257].map((length) => ({
                role: 'theory' as const,
                label: 'extended',
                group: `L = ${length}`,
                points: curve(1, 1.3, (qSwap) => theory(length, qSwap).velocity.value, 20),
              })),
            ],
            guides: [{ x: TRANSITION, label: 'transition' }],
            inset: {
              x: { label: 'x / L', domain: [0, 1] },
              y: { label: 'density' },
              corner: 'top-right',
              series: profiled.flatMap(({ params: { qSwap }, measurements: { density } }) => [
                { role: 'simulation' as const, draw: 'band' as const, group: 'L = 257', points: roundRing(density) },
                {
                  role: 'theory' as const,
                  label: qSwap < TRANSITION ? 'localised' : 'extended',
                  points: roundRing(theory(257, qSwap).density),
                },
              ]),
            },
          },
        ],
      },
      comparisons: [
        ...[...short, ...long].flatMap(({ params: { length, qSwap }, measurements: { velocity } }) => {
          const reference = references[length][qSwap];
          return reference ? [againstReference(`velocity, L = ${length}, q′ = ${qSwap}`, velocity, reference)] : [];
        }),
        ...profiled.map(({ params: { qSwap }, measurements: { velocity } }) => ({
          quantity: `velocity, L = 257, q′ = ${qSwap}, against the long ring`,
          ours: velocity,
          theory: theory(257, qSwap).velocity,
          cause: 'approximation' as const,
          note: 'The theory is for an endless ring, which the extended phase approaches slowly.',
        })),
      ],
      notes: ['The place of the transition and the formulas of both phases are our own derivation.', referenceNote],
    };
  },
});
