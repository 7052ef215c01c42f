import { defineFigure } from 'tracerflow';
import { channelRun, diskChoices } from './shared/disk-runs.js';
import { at, scaled } from './shared/numbers.js';

const width = 2.05;
/** The room across the channel for a disk's centre. */
const room = width - 1;

export default defineFigure({
  title: 'Figure 10. The wall pressure and the density of hard disks',
  runs: { channels: [0.1, 0.2, 0.4].map((force) => channelRun({ width, force }, force === 0.2 ? 2e7 : 5e6)) },
  show: ({ channels }) => ({
    plot: {
      caption: 'L = 1000, width 2.05, N = 99, γ = 2. In an ideal gas the points would lie on the lines.',
      x: { label: 'x, distance ahead of the tracer', unit: 'diameters' },
      panels: [
        {
          y: { label: 'density, and pressure × (width − 1)', unit: '1 / diameter, with kT = 1' },
          series: channels.flatMap(({ params: { force }, measurements: { density, pressure } }) => [
            {
              role: 'simulation',
              label: 'wall pressure × (width − 1)',
              group: `F = ${force}`,
              points: pressure.map((bin) => scaled(bin, room)),
            },
            { role: 'simulation', label: 'density', group: `F = ${force}`, draw: 'line', points: density },
          ]),
        },
      ],
    },
    comparisons: channels.map(({ params: { force }, measurements: { density, pressure } }) => ({
      quantity: `P_{yy} at 0 < x < 25, F = ${force}`,
      ours: at(pressure, 12.5),
      theory: scaled(at(density, 12.5), 1 / room),
      note: 'The ideal-gas law neglects the size of the disks, which raises the pressure by about 0.29ρ of itself.',
    })),
    notes: [
      'There is no printed value: the theory is the ideal-gas law P_{yy} = ρ/(width − 1), with the measured density. ' +
        'The caption has 999 bath disks, which would be far from an ideal gas, and no γ. We chose 99 and γ = 2, as in ' +
        'the tables.',
      diskChoices,
    ],
  }),
});
