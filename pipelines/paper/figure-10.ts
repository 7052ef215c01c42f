import { defineFigure } from 'tracerflow';
import { channel, channelRun, diskChoices } from './shared/disk-runs.js';
import { aheadOfTracer, at, scaled } from './shared/numbers.js';

const width = 2.05;
/** The room across the channel for a disk's centre. */
const room = width - 1;

export default defineFigure({
  title: 'Figure 10. The wall pressure and the density of hard disks',
  runs: { channels: [0.1, 0.2, 0.4].map((force) => channelRun({ width, force }, force === 0.2 ? 2e7 : 5e6)) },
  show: ({ channels }) => ({
    plot: {
      caption:
        'L = 1000, width 2.05, N = 99, γ = 2. In an ideal gas the points would lie on the lines. x runs round the ring.',
      x: { label: 'x, distance ahead of the tracer', unit: 'diameters', domain: [0, channel.length] },
      panels: [
        {
          y: { label: 'density, and pressure × (width − 1)', unit: '1 / diameter, with kT = 1' },
          series: channels.flatMap(({ params: { force }, measurements: { density, pressure } }) => [
            {
              role: 'simulation',
              label: 'wall pressure × (width − 1)',
              group: `F = ${force}`,
              points: aheadOfTracer(pressure, channel.length).map((bin) => scaled(bin, room)),
            },
            {
              role: 'simulation',
              label: 'density',
              group: `F = ${force}`,
              draw: 'line',
              points: aheadOfTracer(density, channel.length),
            },
          ]),
        },
      ],
    },
    comparisons: channels.map(({ params: { force }, measurements: { density, pressure } }) => ({
      quantity: `P_{yy} (width − 1)/ρ at 25 < x < 50, F = ${force}`,
      ours: scaled(at(pressure, 37.5), room / at(density, 37.5).value),
      theory: 1,
      cause: 'approximation',
      note: 'The ideal-gas law neglects the size of the disks, which adds 0.29ρ to this ratio, and more as ρ grows.',
    })),
    notes: [
      'The theory is the ideal-gas law. The error is that of the pressure alone, which ' +
        'overstates it, as the two rise and fall together. The paper’s caption has 999 bath disks, which would be far ' +
        'from an ideal gas, and no γ. We chose 99 and γ = 2, as in the tables.',
      diskChoices,
    ],
  }),
});
