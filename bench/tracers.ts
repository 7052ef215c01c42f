import { best, cost, libraryProgram, report, tracerflow } from './harness.js';

/** Events for each second of CPU time, which a start-up of some 0.2 s hardly affects at these lengths. */
function speedOf(words: string): number {
  const { cpuSeconds, output } = best(2, () =>
    cost(tracerflow(`run ${words} --measure velocity,density --seed 1 --json`)),
  );
  return JSON.parse(output).events / cpuSeconds;
}

const REPLICAS = 200_000;
const RESTARTS = `
  const { createRingEngine } = await import('${new URL('../dist/sources/lattice/engine.js', import.meta.url)}');
  const engine = createRingEngine({ length: 10, particles: 5, p: 1.6, q: 0.4, epsilon: 0 }, 1);
  for (let replica = 0; replica < ${REPLICAS}; replica++) {
    engine.restart(replica);
    engine.start();
    while (engine.advance(10));
  }`;

export function run(): void {
  const channel = 'ssep2d --time 6e5';
  const one = speedOf(channel);
  const two = `${channel} --tracers 2 --side-rate 0.5`;
  report('81 × 5 with two tracers and side hops, against one tracer', speedOf(two) / one, '×', { atLeast: 0.8 });
  report('  with periodic sides too', speedOf(`${two} --sides periodic`) / one, '×');
  for (const particles of [400, 1000]) {
    const ring = `ssep1d --length 2000 --particles ${particles} --time 2e5`;
    const ratio = speedOf(`${ring} --tracers 100`) / speedOf(ring);
    report(`100 tracers on a ring of 2000 with ${particles} particles, against one`, ratio, '×', { atLeast: 0.5 });
  }
  const { cpuSeconds } = best(2, () => cost(libraryProgram('ssep1d', RESTARTS)));
  report('restarts of a ring of 10, each run to time 10', REPLICAS / cpuSeconds, 'a second', { atLeast: 50_000 });
}
