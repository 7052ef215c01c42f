import fc from 'fast-check';
import { ssep1d, ssep2d } from 'tracerflow';

const rate = fc.constantFrom(0, 0.3, 1, 2.5);

/** Small lattices of every kind: `{ params, source(options) }`. */
export const anyLattice = fc
  .record({
    ring: fc.boolean(),
    length: fc.integer({ min: 2, max: 9 }),
    width: fc.integer({ min: 1, max: 4 }),
    picks: fc.tuple(fc.nat(), fc.nat(), fc.nat()),
    probe: fc.boolean(),
    p: rate,
    q: rate,
    extra: rate,
  })
  .map(({ ring, length, width, picks, probe, p, q, extra }) => {
    const particles = picks[0] % (ring ? length : length * width);
    const pressureSite = probe ? { probeColumn: 1 + (picks[2] % (length - 1)), lambda: extra } : {};
    const params = ring
      ? { length, particles, p, q, epsilon: extra }
      : { length, width, particles, p, q, tracerRow: 1 + (picks[1] % width), ...pressureSite };
    return { params, source: (options) => (ring ? ssep1d : ssep2d)(params, options) };
  });

/** Applies events to plain arrays, slowly and obviously. `visit` sees each configuration and how long it lasts. */
export function walk(events, visit = () => undefined) {
  const [start, ...rest] = events;
  const { length, width = 1 } = start.params;
  const [x, y] = [[...start.configuration.x], [...start.configuration.y]];
  const step = (particle, dx, dy = 0) => {
    x[particle] = (x[particle] + dx + length) % length;
    y[particle] += dy;
  };
  let { time } = start;
  for (const event of rest) {
    visit({ x, y }, event.time - time, event);
    time = event.time;
    if (event.kind === 'end') break;
    const mover = event.kind === 'exchange' ? 0 : event.particle;
    step(mover, event.dx, event.dy);
    if (event.kind === 'exchange') step(event.particle, -event.dx);
    if (mover === 0 && y.includes(width + 1)) step(y.indexOf(width + 1), event.dx);
  }
  return { x, y };
}
