import { defineFigure } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { densityRows } from './shared/disk-rows.js';
import { bins, channel, channelRun, diskChoices, singleFile } from './shared/disk-runs.js';
import { aheadOfTracer, at } from './shared/numbers.js';

const { width, columns } = singleFile;

export default defineFigure({
  title: 'Figure 12. The density of disks in single file',
  runs: { channels: columns.map(({ particles }) => channelRun({ width, particles })) },
  show({ channels }) {
    const profiles = channels.map(({ params: { particles }, measurements }) => {
      const map = { method: 'lattice-map', p: Number(singleFile.p), bins };
      const { density = [] } = predict('disks', { ...channel, width, particles }, map).measurements;
      const { density: balanced = [] } = predict('disks', { ...channel, width, particles }, { bins }).measurements;
      const [disks, lattice, balance] = [measurements.density, density, balanced].map((profile) =>
        aheadOfTracer(profile, channel.length),
      );
      return { group: `N = ${particles}`, disks, lattice, balance };
    });
    return {
      plot: {
        caption: 'The systems of Table I. x runs round the ring: 1000 is just behind the tracer.',
        x: { label: 'x, distance ahead of the tracer', unit: 'diameters', domain: [0, channel.length] },
        panels: [
          {
            y: { label: 'density', unit: '1 / diameter' },
            series: profiles.flatMap(({ group, disks, lattice, balance }) => [
              { role: 'simulation', label: 'disks', group, points: disks },
              { role: 'theory', label: 'balance of forces', group, points: balance },
              { role: 'theory', label: 'lattice, exact', group, points: lattice },
            ]),
          },
        ],
      },
      comparisons: profiles.flatMap(({ group, disks, lattice, balance }) =>
        densityRows(group, at(disks, 12.5), at(lattice, 12.5), at(balance, 12.5)),
      ),
      notes: [
        'The lattice is the ring at ε = 0 with the printed p^{HD}, solved exactly; ' +
          'equation (43) is its limit for many particles. The balance of forces is our own derivation, with nothing measured.',
        diskChoices,
      ],
    };
  },
});
