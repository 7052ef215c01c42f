import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { measure } from '../../../src/operators/measure.js';
import { warmUp } from '../../../src/operators/warm-up.js';
import { builtIn, measurementNames } from '../../../src/runs/catalogue.js';
import { executeRun } from '../../../src/runs/execute.js';
import { planRun } from '../../../src/runs/plan.js';
import { replay } from '../../../src/sources/replay.js';
import { scratchFolder } from '../../helpers.js';

const names = measurementNames('disks').filter((name) => name !== 'gap');
const params = { length: 20, width: 2.3, trapStiffness: 0.1, trapSpeed: 0.2, particles: 3, force: 1, walls: 'thermal' };
const plan = (settings) =>
  planRun({
    target: 'disks',
    model: 'disks',
    params,
    seed: 1,
    time: 3000,
    warmUp: 50.25,
    measure: names,
    bins: 8,
    ...settings,
  });

describe('a run of disks, with every measurement', () => {
  it('is the same when extended from between two frames, and when replayed', async () => {
    const folder = scratchFolder();
    const recorded = (name) => ({ record: { path: join(folder, name), tracerOnly: false } });
    const unbroken = await executeRun(plan(recorded('whole.log')));
    const checkpoint = join(folder, 'checkpoint');
    for (const time of [51.35, 777.7]) await executeRun(plan({ time, ...recorded('parts.log') }), { checkpoint });
    const extended = await executeRun(plan(recorded('parts.log')), { checkpoint });
    expect(extended.measurements).toEqual(unbroken.measurements);
    for (const name of ['whole.log', 'parts.log']) {
      const replayed = replay(join(folder, name)).pipe(warmUp(50.25), measure(builtIn('disks', names, 8)));
      expect((await lastValueFrom(replayed)).measurements).toEqual(unbroken.measurements);
    }
  });

  it("replays the tracer's measurements from a log of the tracer alone", async () => {
    const path = join(scratchFolder(), 'tracer.log');
    const own = [
      'velocity',
      'overtakeRate',
      'velocityFromOvertakes',
      'crossings',
      'overtakesPerCollision',
      'overtakeIntervals',
    ];
    const live = await executeRun(plan({ measure: own, record: { path, tracerOnly: true } }));
    const replayed = await lastValueFrom(replay(path).pipe(warmUp(50.25), measure(builtIn('disks', own))));
    expect(replayed.measurements).toEqual(live.measurements);
    await expect(lastValueFrom(replay(path).pipe(measure(builtIn('disks', ['pressure']))))).rejects.toThrow(
      /bath's events/,
    );
  });

  it('stops at a precision', async () => {
    const { time, measurements } = await executeRun(plan({ time: 1e7, precision: { velocity: '3%' } }));
    expect(measurements.velocity.error / measurements.velocity.value).toBeLessThanOrEqual(0.03);
    expect(time).toBeLessThan(1e5);
  });
});
