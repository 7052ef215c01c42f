import { filter, firstValueFrom, lastValueFrom, takeWhile, toArray } from 'rxjs';
import { defineFigure, disks } from 'tracerflow';
import { channel } from './shared/disk-runs.js';

const params = { ...channel, length: 50, width: 2.1, particles: 1, frameInterval: 4 };
const reach = 2000;

type Point = { x: number; value: number };

/** Folds a path into one period, and breaks its line where it jumps from one end to the other. */
function wrapped(path: Point[]): Point[] {
  const turns = path.map(({ value }) => Math.floor(value / params.length));
  return path.flatMap(({ x, value }, index) => [
    ...(index > 0 && turns[index] !== turns[index - 1] ? [{ x, value: NaN }] : []),
    { x, value: value - turns[index] * params.length },
  ]);
}

export default defineFigure({
  title: 'Figure 13. Two disks in a short channel, and their overtakes',
  async show(_, seed) {
    // A source repeats its run for each subscriber: the first finds the moment, and the second keeps what is near it.
    const run = disks(params, { seed });
    const irregular = await firstValueFrom(
      run.pipe(filter((event) => event.kind === 'overtake' && !event.regular && event.time > reach)),
    );
    const from = Math.floor(irregular.time - reach);
    const events = await lastValueFrom(
      run.pipe(
        filter((event) => event.kind === 'frame' || event.kind === 'overtake'),
        filter(({ time }) => time >= from),
        takeWhile(({ time }) => time <= from + 2 * reach),
        toArray(),
      ),
    );
    const frames = events.filter((event) => event.kind === 'frame');
    const pathOf = (disk: number): Point[] =>
      wrapped(frames.map(({ time, x }) => ({ x: time - from, value: x[disk] })));
    const tracer = pathOf(0);
    const overtakes = (regular: boolean): Point[] =>
      events
        .filter((event) => event.kind === 'overtake' && event.regular === regular)
        .flatMap(({ time }) => tracer.find(({ x, value }) => x >= time - from && !Number.isNaN(value)) ?? []);
    return {
      plot: {
        caption: 'L = 50, width 2.1, F = 0.2, γ = 2. The tracer pushes the other disk along until it gets past.',
        x: { label: 'raw time', domain: [0, 2 * reach] },
        panels: [
          {
            y: { label: 'position X', unit: 'diameters', domain: [0, params.length] },
            series: [
              { role: 'simulation', label: 'path', group: 'tracer', draw: 'line', points: tracer },
              { role: 'simulation', label: 'path', group: 'bath disk', draw: 'line', points: pathOf(1) },
              { role: 'simulation', label: 'regular overtake', points: overtakes(true) },
            ],
            guides: overtakes(false).map(({ x }) => ({ x, label: 'irregular overtake' })),
          },
        ],
      },
      notes: [
        'This is one random path, so there is nothing to compare. Irregular overtakes, in which the bath disk comes ' +
          'out ahead, are rare and are soon undone: we centre the stretch on one.',
      ],
    };
  },
});
