import { filter, lastValueFrom, map, toArray } from 'rxjs';
import { defineFigure, disks } from 'tracerflow';
import { diskRates } from 'tracerflow/theory';
import { channel, loneRun, singleFile } from './shared/disk-runs.js';

const params = { ...channel, width: singleFile.width, particles: 0, frameInterval: 0.1 };

export default defineFigure({
  title: 'Figure 11. A lone disk’s path, and the lattice hops that stand for it',
  runs: { lone: loneRun(params.width) },
  async show({ lone }, seed) {
    const path = await lastValueFrom(
      disks(params, { seed, time: 60 }).pipe(
        filter((event) => event.kind === 'frame'),
        map(({ time, x }) => ({ x: time, value: x[0] })),
        toArray(),
      ),
    );
    const cells = path.map(({ x, value }) => ({ x, value: Math.floor(value) }));
    const { p } = lone.measurements.crossings;
    return {
      plot: {
        caption: 'F = 0.2, γ = 2. Each step of the staircase counts as one hop, forwards or backwards.',
        x: { label: 'raw time' },
        panels: [
          {
            y: { label: 'position X', unit: 'diameters', whole: true },
            series: [
              { role: 'simulation', group: 'the disk', draw: 'line', points: path },
              { role: 'simulation', group: 'its unit cell', draw: 'steps', points: cells },
            ],
          },
        ],
      },
      comparisons: [{ quantity: 'p^{HD}, from the steps of a long run', ours: p, theory: diskRates(params).p }],
      notes: [
        'The paper gives no parameters: we chose those of Table I. The theory is ' +
          'Rice’s formula for the rate of crossings, which is exact.',
      ],
    };
  },
});
