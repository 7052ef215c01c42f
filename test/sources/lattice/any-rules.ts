import fc from 'fast-check';
import { ssep1d, ssep2d } from 'tracerflow';
import { asLattice } from '../../../src/models/lattice.js';

const speed = fc.constantFrom(0, 0.4, 1, 2.5);
const anyRules = fc
  .record({
    ring: fc.boolean(),
    length: fc.integer({ min: 4, max: 7 }),
    width: fc.integer({ min: 1, max: 4 }),
    picks: fc.tuple(fc.nat(), fc.nat(), fc.nat(2)),
    rates: fc.array(fc.tuple(speed, speed, speed, fc.nat()), { minLength: 1, maxLength: 4 }),
    epsilon: speed,
  })
  .map(({ ring, length, width, picks: [fill, column, kind], rates, epsilon }) => {
    const particles = fill % ((ring ? length : length * width) - rates.length + 1);
    const tracers = rates.map(([p, q, other, row]) =>
      ring ? { p, q, pSwap: other } : { p, q, sideRate: other, tracerRow: 1 + (row % width) },
    );
    const extra = ring
      ? { swapDistance: 1 + (kind % 2) }
      : { width, ...[{}, { sides: 'periodic' }, { probeColumn: 1 + (column % (length - 1)) }][kind] };
    const params = { length, particles, epsilon, tracers, ...extra };
    return { params, source: (time) => (ring ? ssep1d : ssep2d)(params, { seed: fill, time, onWarning() {} }) };
  });

/** Applies events to plain arrays. `visit` sees each configuration, how long it lasts, and the event that ends it. */
export function walk([start, ...events], visit = () => undefined) {
  const { length, width, sides } = asLattice(start.params);
  const [x, y] = [[...start.configuration.x], [...start.configuration.y]];
  const travelled = x.map(() => 0);
  const step = (id, dx, dy) => {
    travelled[id] += dx;
    x[id] = (x[id] + dx + length) % length;
    y[id] = sides === 'periodic' ? ((y[id] + dy - 1 + width) % width) + 1 : y[id] + dy;
  };
  let { time } = start;
  for (const event of events) {
    visit({ x, y }, event.time - time, event);
    time = event.time;
    if (event.kind === 'end') break;
    const stepper = event.tracer ?? event.particle;
    step(stepper, event.dx, event.dy);
    if (event.kind === 'exchange') step(event.particle, -event.dx, -event.dy);
    if (stepper === 0 && y.includes(width + 1)) x[y.indexOf(width + 1)] = (x[0] + start.params.probeColumn) % length;
  }
  return { x, y, travelled };
}

export const forAnyRules = (numRuns, check) => fc.assert(fc.asyncProperty(anyRules, check), { seed: 1, numRuns });
