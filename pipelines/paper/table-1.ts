import { type Comparison, defineFigure } from 'tracerflow';
import { gapPanel } from './shared/against-print.js';
import { hopRateRow, inTableUnits, ringVelocity, unitNote } from './shared/disk-rows.js';
import { channel, channelRun, diskChoices, loneRun, singleFile } from './shared/disk-runs.js';
import { fromStartRow, fromStartRun, inferenceNotes, speedmapHopRateRow } from './shared/inferred-setting.js';

const { width, p, columns } = singleFile;

const latticeRows: Comparison[] = columns.map(({ particles, lattice }) => ({
  quantity: `10^{3} V^{SSEP} from the printed p^{HD}, N = ${particles}`,
  ours: ringVelocity({ width, particles }, Number(p), 0),
  printed: lattice,
  cause: 'misprint',
  note: 'Ours is u*/N, equation (44). The printed numbers are u*/(N + 1), which is closer to the exact velocity.',
}));

export default defineFigure({
  title: 'Table I. The velocity of disks in single file, and of their lattice',
  runs: {
    channels: columns.map(({ particles }) => channelRun({ width, particles })),
    lone: loneRun(width),
    fromStart: columns.map(({ particles }) => fromStartRun({ width, particles })),
    speedmapLone: loneRun(width, 'speedmap'),
  },
  show({ channels, lone, fromStart, speedmapLone }) {
    const steady = columns.map(({ particles, disks }, index) => ({
      quantity: `10^{3} V^{HD}, N = ${particles}`,
      ours: inTableUnits(channels[index].measurements.velocity),
      printed: disks,
      theory: (1e3 * channel.force) / (particles + 1),
    }));
    const inferred = columns.map(({ particles, disks }, index) =>
      fromStartRow(`N = ${particles}`, fromStart[index], disks),
    );
    return {
      plot: {
        caption: 'L = 1000, width 1.9, F = 0.2, γ = 2.',
        x: { label: 'bath disks N', categories: columns.map(({ particles }) => String(particles)) },
        panels: [gapPanel('V^{HD}', steady, inferred)],
      },
      comparisons: [
        ...steady,
        hopRateRow(width, lone.measurements.crossings.p, p),
        ...latticeRows,
        ...inferred,
        speedmapHopRateRow(width, speedmapLone.measurements.crossings.p, p),
      ],
      notes: [
        ...inferenceNotes(fromStart),
        'The theory of V^{HD} is exact: the disks share the force, so γV = F/(N + 1).',
        unitNote,
        diskChoices,
      ],
    };
  },
});
