import { type Comparison, defineFigure, type Estimate } from 'tracerflow';
import { diskRates } from 'tracerflow/theory';
import { gapPanel } from './shared/against-print.js';
import { hopRateRow, inTableUnits, ringVelocity, unitNote } from './shared/disk-rows.js';
import { channelRun, diskChoices, loneRun, pairRun, passing } from './shared/disk-runs.js';
import { fromStartRow, fromStartRun, inferenceNotes, speedmapHopRateRow } from './shared/inferred-setting.js';
import { printedEstimate } from './shared/numbers.js';

const widths = passing.map(({ width }) => width);

/** The ring's velocity from uncertain rates, with the error that they bring. */
function mapped(width: number, p: Estimate, epsilon: Estimate): Estimate {
  const value = ringVelocity({ width }, p.value, epsilon.value);
  const error = Math.hypot(
    ringVelocity({ width }, p.value + (p.error ?? 0), epsilon.value) - value,
    ringVelocity({ width }, p.value, epsilon.value + (epsilon.error ?? 0)) - value,
  );
  return { value, error, converged: p.converged && epsilon.converged };
}

const latticeRows: Comparison[] = passing.map(({ width, p, epsilon, lattice }) => ({
  quantity: `10^{3} V^{SSEP} from the printed p^{HD} and ε^{HD}, width ${width}`,
  ours: mapped(width, printedEstimate(p), printedEstimate(epsilon)),
  printed: lattice,
}));

const epsilonNote =
  'ε^{HD} remains open: neither kind of wall gives it. Ours is the overtakes per collision of two disks. The paper ' +
  'defines it otherwise, and gives no error.';

export default defineFigure({
  title: 'Table II. The velocity of disks that can pass each other, and of their lattice',
  runs: {
    channels: widths.map((width) => channelRun({ width })),
    lone: widths.map((width) => loneRun(width)),
    pairs: widths.map((width) => pairRun(width)),
    fromStart: widths.map((width) => fromStartRun({ width })),
    speedmapLone: widths.map((width) => loneRun(width, 'speedmap')),
    speedmapPairs: widths.map((width) => pairRun(width, 'speedmap')),
  },
  show({ channels, lone, pairs, fromStart, speedmapLone, speedmapPairs }) {
    const p = lone.map(({ measurements }) => measurements.crossings.p);
    const epsilon = pairs.map(({ measurements }) => measurements.overtakesPerCollision);
    const steady: Comparison[][] = [
      passing.map(({ width, disks }, index) => ({
        quantity: `10^{3} V^{HD}, width ${width}`,
        ours: inTableUnits(channels[index].measurements.velocity),
        printed: disks,
        theory: mapped(width, p[index], epsilon[index]),
        cause: 'conditions',
        note: 'This is the steady state between specular walls, which we infer that the paper did not measure.',
      })),
      passing.map((column, index) => hopRateRow(column.width, p[index], column.p)),
      passing.map((column, index) => ({
        quantity: `ε^{HD}, width ${column.width}`,
        ours: epsilon[index],
        printed: column.epsilon,
        theory: diskRates({ width: column.width }).epsilon,
        note: epsilonNote,
      })),
    ];
    const inferred: Comparison[][] = [
      passing.map(({ width, disks }, index) => fromStartRow(`width ${width}`, fromStart[index], disks)),
      passing.map((column, index) =>
        speedmapHopRateRow(column.width, speedmapLone[index].measurements.crossings.p, column.p),
      ),
      passing.map((column, index) => ({
        quantity: `ε^{HD}, width ${column.width}, speedmap`,
        ours: speedmapPairs[index].measurements.overtakesPerCollision,
        printed: column.epsilon,
        note: epsilonNote,
      })),
    ];
    return {
      plot: {
        caption: 'L = 1000, N = 99, F = 0.2, γ = 2.',
        x: { label: 'width of the channel', unit: 'diameters', categories: widths.map(String) },
        panels: ['V^{HD}', 'p^{HD}', 'ε^{HD}'].map((symbol, index) => ({
          ...gapPanel(symbol, steady[index], inferred[index]),
          height: 190,
        })),
      },
      comparisons: [...steady.flat(), ...latticeRows, ...inferred.flat()],
      notes: [
        ...inferenceNotes(fromStart),
        'The theory of V^{HD} is equation (61) with our own p^{HD} and ε^{HD}. That of ε^{HD} is exact at F = 0. We ' +
          'measure ε^{HD} at L = 50, the length of Figure 13. The error of V^{SSEP} comes from the rounding of the ' +
          'printed rates.',
        unitNote,
        diskChoices,
      ],
    };
  },
});
