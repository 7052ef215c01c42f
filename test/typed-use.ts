// What the compiler must infer, and must refuse. .ci/install-test.sh also compiles and runs this against the package.
import { filter, lastValueFrom } from 'rxjs';
import {
  bathCurrent,
  cumulants,
  defineLattice,
  definePipeline,
  density,
  derive,
  disks,
  type Estimate,
  type ExchangeEvent,
  given,
  type HopEvent,
  histogram,
  type LatticeEvent,
  measure,
  rate,
  replay,
  snapshot,
  ssep1d,
  timeAverage,
  toTable,
  trapForce,
  untilPrecision,
  velocity,
  wallPressure,
  warmUp,
  windowed,
} from 'tracerflow';
import { predict } from 'tracerflow/theory';

const ring = ssep1d({ length: 50, particles: 9, epsilon: 0.1 }, { seed: 1, time: 1e4 });
const { measurements } = await lastValueFrom(
  ring.pipe(
    warmUp(100),
    measure({
      velocity: velocity(),
      density: density(),
      swaps: rate((event) => event.kind === 'exchange'),
      drift: rate((event) => event.dx),
      blocked: timeAverage((state) => (state.occupied(1) ? 1 : 0)),
    }),
    untilPrecision({ velocity: '1%' }),
  ),
);
const swaps: Estimate = measurements.swaps;
const x: number = measurements.density[0].x;
const theory: number = predict('ssep1d', { epsilon: 1 }).measurements.velocity.value;
if (!(swaps.value > 0 && x === -24 && theory > 0 && toTable(measurements.density).numRows() === 49))
  throw new Error('wrong result');

export function neverRun(): void {
  ring.pipe(filter((event) => event.kind === 'exchange')).subscribe((event) => event.particle);
  // The built-in lattices emit no changes, so a function need not take one.
  const step = (event: HopEvent | ExchangeEvent): number => event.dx;
  ring.pipe(measure({ drift: rate<LatticeEvent>(step), current: bathCurrent() }));
  definePipeline({ model: 'ssep2d', measurements: { drift: rate((event) => step(event)) } });
  disks().pipe(measure({ pressure: wallPressure(), gap: timeAverage((frame) => frame.offset(1)) }));
  definePipeline({ model: 'disks', measurements: { hits: rate((event) => event.kind === 'wall') } });
  const reused = measure({ velocity: velocity(), current: bathCurrent() });
  ring.pipe(reused).subscribe((result) => result.measurements.current.value);
  // @ts-expect-error it is still for lattices alone
  disks().pipe(reused);
  definePipeline({ model: 'disks', measurements: { y: timeAverage((frame) => frame.y[frame.tracer] ** 2) } });
  definePipeline({ measurements: { velocity: velocity(), y: timeAverage((frame) => frame.offset(0)) } });
  disks().pipe(timeAverage((frame) => frame.vx[frame.tracer] ** 2));
  // @ts-expect-error an imported file may have no velocities
  definePipeline({ measurements: { vx: timeAverage((frame) => frame.vx[0]) } });
  // Functions inside a composed measurement know their model too.
  definePipeline({
    model: 'ssep1d',
    measurements: {
      perStep: derive({ steps: rate((event) => event.dx), v: velocity() }, ({ steps, v }) => v / steps),
      excess: derive({ near: given((state) => state.occupied(1), density()), n: density() }, ({ near, n }) =>
        n.map((row, at) => ({ ...row, value: near[at].value - row.value })),
      ),
      late: windowed(
        { span: 1 },
        derive({ n: timeAverage((state) => state.occupied(1)) }, ({ n }) => 1 - n),
      ),
    },
  });
  definePipeline({
    model: 'disks',
    measurements: {
      ratio: derive(
        { hits: rate((event) => event.kind === 'wall'), y: timeAverage((frame) => frame.y[frame.tracer]) },
        ({ hits, y }) => hits / y,
      ),
    },
  });
  const share = derive(
    { swaps: rate((event) => event.kind === 'exchange'), n: timeAverage((state) => state.occupied(1)) },
    ({ swaps, n }) => swaps / n,
  );
  ring.pipe(share).subscribe(({ error }) => error);
  const carried = derive({ current: bathCurrent(), v: velocity() }, ({ current, v }) => current / v);
  ring.pipe(measure({ carried, share }));
  replay('run.log').pipe(measure({ blocked: timeAverage((state) => state.occupied(1)) }));
  // @ts-expect-error a part of it is for lattices alone
  disks().pipe(carried);
  // @ts-expect-error disks have no sites, however deep
  disks().pipe(derive({ n: timeAverage((state) => state.occupied(1)) }, ({ n }) => n));
  // @ts-expect-error a formula gets numbers
  ring.pipe(derive({ v: velocity() }, ({ v }) => v.value));
  // @ts-expect-error there is no such measurement
  measurements.swops;
  // @ts-expect-error a lattice measurement on disks
  disks().pipe(bathCurrent());
  // @ts-expect-error the same, among others
  disks().pipe(warmUp(1), measure({ velocity: velocity(), current: bathCurrent() }));
  // @ts-expect-error the same, in a pipeline
  definePipeline({ model: 'disks', measurements: { current: bathCurrent() } });
  // @ts-expect-error disks have no sites
  disks().pipe(timeAverage((state) => state.occupied(1)));
  // @ts-expect-error a lattice has no collisions
  ring.pipe(wallPressure());
  const active = defineLattice({
    name: 'active',
    params: { length: 60, sides: 'periodic', width: 5, speed: 3, turns: true },
    counts: ({ length }) => ({ R: 1, o: length }),
    rules: ({ speed, turns }) => ({ 'R. -> .R': { right: speed }, 'R -> L': (at) => Number(turns && at(1) === 'o') }),
  });
  active({ speed: 5, turns: false }).pipe(rate((event) => event.kind === 'change' && event.to === 'L'));
  definePipeline({
    model: active,
    params: { speed: 1 },
    measurements: { r: timeAverage((state) => state.at(0) === 'R') },
  });
  definePipeline({
    model: active,
    measurements: ({ length }) => ({ far: timeAverage((state) => state.occupied(length / 2)) }),
  });
  active().pipe(measure({ current: bathCurrent(), r: timeAverage((state) => state.at(0) === 'R') }));
  // @ts-expect-error rules of one's own may also change a letter
  active().pipe(rate((event) => step(event)));
  const model = active;
  definePipeline({
    model,
    measurements: { r: given((state) => state.at(0) === 'R', density()), n: rate((event) => event.kind === 'change') },
  });
  // @ts-expect-error a misspelt parameter of a model of one's own
  active({ sped: 5 });
  definePipeline({
    model: 'disks',
    params: { integrator: 'brownian', trapStiffness: 2 },
    before: { time: 10, trapSpeed: 1 },
    measurements: {
      force: trapForce(),
      push: cumulants({ of: (event) => (event.kind === 'collision' ? event.px : 0) }),
      heights: snapshot(({ y }) => [y[0], y[1]]),
      spread: histogram((_, { displacement }) => displacement, { over: 'replicas', min: 0, max: 1, bins: 2 }),
    },
  });
  // @ts-expect-error a misspelt parameter
  ssep1d({ epsilom: 1 });
}
