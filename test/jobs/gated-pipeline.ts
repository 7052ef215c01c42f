import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom, toArray } from 'rxjs';
import { vi } from 'vitest';
import { sweep } from '../../src/studies/sweep.js';

export const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 100 });

export const measured = (points) =>
  points
    .map(({ params, seed, events, measurements: { velocity, density } }) => ({
      params,
      seed,
      events,
      velocity,
      density,
    }))
    .sort((one, other) => one.params.epsilon - other.params.epsilon);

/** What a sweep of the gated pipeline must measure, from one worker that is never stopped. */
export async function undisturbed(epsilon, seed) {
  const options = { params: { length: 20, particles: 8 }, vary: { epsilon }, time: 1e5, warmUp: 10, seed, workers: 1 };
  return measured(await lastValueFrom(sweep('ssep1d', options).pipe(toArray())));
}

/**
 * A pipeline that crawls, using no processor, until `open` is called. `starts` lists each time that a job was taken up,
 * with the time of its first measured event.
 */
export function gatedPipeline(folder) {
  const [file, gate, trace] = ['gated.ts', 'open', 'starts'].map((name) => join(folder, name));
  const source = `
    import { appendFileSync, existsSync } from 'node:fs';
    import { defineMeasurement, definePipeline, density, velocity } from 'tracerflow';
    let fresh, seen = 0;
    const hops = defineMeasurement({
      start({ seed }) {
        fresh = seed;
        return { hops: 0 };
      },
      step(sums, { time }) {
        if (fresh) appendFileSync(${JSON.stringify(trace)}, JSON.stringify({ seed: fresh, time, pid: process.pid }) + '\\n');
        fresh = undefined;
        sums.hops++;
        if (++seen % 250 === 0 && !existsSync(${JSON.stringify(gate)}))
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
      },
      totals: (sums) => sums,
      result: (_, statistics) => statistics.rate('hops'),
    });
    export default definePipeline({
      model: 'ssep1d', params: { length: 20, particles: 8 }, time: 1e5, warmUp: 10,
      measurements: { velocity: velocity(), density: density(), hops },
    });`;
  writeFileSync(file, source);
  const starts = () =>
    existsSync(trace)
      ? readFileSync(trace, 'utf8')
          .split('\n')
          .slice(0, -1)
          .map((line) => JSON.parse(line))
      : [];
  return { file, starts, open: () => writeFileSync(gate, '') };
}
