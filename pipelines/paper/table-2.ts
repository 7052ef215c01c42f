import { defineFigure, type Estimate } from 'tracerflow';
import { diskRates } from 'tracerflow/theory';
import { hopRateRow, inTableUnits, ringVelocity, unitNote } from './shared/disk-rows.js';
import { channelRun, diskChoices, loneRun, pairRun, passing } from './shared/disk-runs.js';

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

/** A printed number, with the standard deviation of its rounding. */
function asRounded(text: string): Estimate {
  return { value: Number(text), error: 10 ** -text.split('.')[1].length / Math.sqrt(12), converged: true };
}

export default defineFigure({
  title: 'Table II. The velocity of disks that can pass each other, and of their lattice',
  runs: {
    channels: widths.map((width) => channelRun({ width })),
    lone: widths.map(loneRun),
    pairs: widths.map(pairRun),
  },
  show({ channels, lone, pairs }) {
    const p = lone.map(({ measurements }) => measurements.crossings.p);
    const epsilon = pairs.map(({ measurements }) => measurements.overtakesPerCollision);
    return {
      comparisons: [
        ...passing.map(({ width, disks }, index) => ({
          quantity: `10^{3} V^{HD}, width ${width}`,
          ours: inTableUnits(channels[index].measurements.velocity),
          printed: disks,
          theory: mapped(width, p[index], epsilon[index]),
          note:
            'The cause is not known. Walls that add friction fit these velocities, but then miss those of Table I: no ' +
            'one setting that we tried gives both tables.',
        })),
        ...passing.map((column, index) => hopRateRow(column.width, p[index], column.p)),
        ...passing.map((column, index) => ({
          quantity: `ε^{HD}, width ${column.width}`,
          ours: epsilon[index],
          printed: column.epsilon,
          theory: diskRates({ width: column.width }).epsilon,
          note: 'Ours is the overtakes per collision of two disks. The paper gives no error, and defines it otherwise.',
        })),
        ...passing.map((column) => ({
          quantity: `10^{3} V^{SSEP} from the printed p^{HD} and ε^{HD}, width ${column.width}`,
          ours: mapped(column.width, asRounded(column.p), asRounded(column.epsilon)),
          printed: column.lattice,
        })),
      ],
      notes: [
        'L = 1000, N = 99, F = 0.2, γ = 2. The theory of V^{HD} is equation (61) with our own p^{HD} and ε^{HD}. That ' +
          'of ε^{HD} is exact at F = 0. We measure ε^{HD} at L = 50, the length of Figure 13. The error of ' +
          'V^{SSEP} is what the rounding of the printed rates brings.',
        unitNote(channels.map(({ measurements }) => measurements.velocity)),
        diskChoices,
      ],
    };
  },
});
