import { defineFigure } from 'tracerflow';
import { hopRateRow, inTableUnits, ringVelocity, unitNote } from './shared/disk-rows.js';
import { channel, channelRun, diskChoices, loneRun, singleFile } from './shared/disk-runs.js';

const { width, p, columns } = singleFile;

export default defineFigure({
  title: 'Table I. The velocity of disks in single file, and of their lattice',
  runs: { channels: columns.map(({ particles }) => channelRun({ width, particles })), lone: loneRun(width) },
  show: ({ channels, lone }) => ({
    comparisons: [
      ...columns.map(({ particles, disks }, index) => ({
        quantity: `10^{3} V^{HD}, N = ${particles}`,
        ours: inTableUnits(channels[index].measurements.velocity),
        printed: disks,
        theory: (1e3 * channel.force) / (particles + 1),
      })),
      hopRateRow(width, lone.measurements.crossings.p, p),
      ...columns.map(({ particles, lattice }) => ({
        quantity: `10^{3} V^{SSEP} from the printed p^{HD}, N = ${particles}`,
        ours: ringVelocity({ width, particles }, Number(p), 0),
        printed: lattice,
        note: 'Ours is u*/N, equation (44). The printed numbers are u*/(N + 1), which is closer to the exact velocity.',
      })),
    ],
    notes: [
      'L = 1000, width 1.9, F = 0.2, γ = 2. The theory of V^{HD} is exact: the disks share the force, so γV = F/(N + 1).',
      unitNote(channels.map(({ measurements }) => measurements.velocity)),
      diskChoices,
    ],
  }),
});
