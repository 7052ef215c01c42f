import fs, { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom, tap } from 'rxjs';
import * as flow from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { executeRun } from '../../src/runs/execute.js';
import { planRun } from '../../src/runs/plan.js';
import { scratchFolder } from '../helpers.js';
import { replaceBuiltIn } from '../store/helpers.js';

const { defineMeasurement, rate, replay } = flow;

/** A number that any change to any event, or to their order, would change. */
const digestOf = (path) =>
  lastValueFrom(
    replay(path).pipe(
      rate(({ time, index, particle = 0, x = 0 }) =>
        Math.sin(time * 1e3 + index + 7 * particle + (x.length ? x[0] : x)),
      ),
    ),
  );

const own = {
  visits: defineMeasurement({
    start: () => ({ counts: new Map(), seen: new Set(), bytes: new Int16Array(2) }),
    step({ counts, seen, bytes }, { kind, index }) {
      counts.set(kind, (counts.get(kind) ?? 0) + 1);
      seen.add(index % 7);
      bytes[index % 2] += index;
    },
    result: (state) => state,
  }),
  velocity: flow.velocity(),
  diffusion: flow.diffusion(),
  density: flow.density(),
  path: flow.tracerPath({ points: 30 }),
};

describe('a run stopped again and again equals the unbroken run', () => {
  const lattice = { ...own, current: flow.bathCurrent(), near: flow.timeAverage((state) => state.occupied(1)) };
  test.each([
    ['ssep2d', { length: 12, particles: 20, probeColumn: 1 }, 2e4, { ...lattice, wall: flow.wallDensity() }],
    ['ssep1d', { length: 30, particles: 22 }, 5e4, lattice],
    [
      'disks',
      { length: 20, width: 2.4, particles: 4, frameInterval: 7 },
      1.5e4,
      { ...own, near: flow.timeAverage((frame) => frame.offset(1)) },
    ],
  ])('%s', async (model, params, time, measurements) => {
    const folder = scratchFolder();
    const plan = (log) =>
      planRun({
        target: model,
        model,
        params,
        time,
        warmUp: time / 3,
        seed: 1,
        record: { path: join(folder, log), tracerOnly: false },
      });
    const unbroken = await executeRun(plan('unbroken.log'), { measurements, running: 'milestones' });
    const options = { measurements, running: 'milestones', checkpoint: join(folder, 'checkpoint') };
    let [result, stops] = [undefined, -1];
    // Each batch outlasts a slice of work, so that the run stops after every one of them.
    let clock = 0;
    const slow = tap(() => {
      clock += 9;
    });
    replaceBuiltIn(performance, 'now', () => clock);
    replaceBuiltIn(fs, 'fsyncSync', () => undefined);
    do {
      result = await executeRun(plan('broken.log'), {
        ...options,
        signal: AbortSignal.abort(),
        watch: { packets: slow },
      });
      stops++;
    } while (result.interrupted);
    expect(stops).toBeGreaterThan(8);
    expect(result).toEqual(unbroken);
    expect(readFileSync(join(folder, 'broken.log')).length).toBeGreaterThan(1e5);
    expect(await digestOf(join(folder, 'broken.log'))).toEqual(await digestOf(join(folder, 'unbroken.log')));
  });
});
