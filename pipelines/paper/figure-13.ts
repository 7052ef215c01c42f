import { filter, lastValueFrom, toArray } from 'rxjs';
import { defineFigure, disks } from 'tracerflow';
import { channel } from './shared/disk-runs.js';

const params = { ...channel, length: 50, width: 2.1, particles: 1, frameInterval: 2 };
const time = 8000;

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
    const events = await lastValueFrom(
      disks(params, { seed, time }).pipe(
        filter((event) => event.kind === 'frame' || event.kind === 'overtake'),
        toArray(),
      ),
    );
    const frames = events.filter((event) => event.kind === 'frame');
    const pathOf = (disk: number): Point[] => wrapped(frames.map((frame) => ({ x: frame.time, value: frame.x[disk] })));
    const tracer = pathOf(0);
    const overtakes = (regular: boolean): Point[] =>
      events
        .filter((event) => event.kind === 'overtake' && event.regular === regular)
        .flatMap((event) => tracer.find(({ x, value }) => x >= event.time && !Number.isNaN(value)) ?? []);
    return {
      plot: {
        caption: 'L = 50, width 2.1, F = 0.2, γ = 2. The tracer pushes the other disk along until it gets past.',
        x: { label: 'time', unit: 'raw; lattice time is half of it' },
        panels: [
          {
            y: { label: 'position X', unit: 'diameters', domain: [0, params.length] },
            series: [
              { role: 'simulation', label: 'path', group: 'tracer', draw: 'line', points: tracer },
              { role: 'simulation', label: 'path', group: 'bath disk', draw: 'line', points: pathOf(1) },
              { role: 'simulation', label: 'regular overtake', points: overtakes(true) },
              { role: 'simulation', label: 'irregular overtake', points: overtakes(false) },
            ],
          },
        ],
      },
      notes: ['This is one random path, so there is nothing to compare. Table II counts the overtakes of a long one.'],
    };
  },
});
