import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { rate } from '../../../src/operators/custom/rate.js';
import { measure } from '../../../src/operators/measure.js';
import { velocity } from '../../../src/operators/tracer/velocity.js';
import { trajectory } from '../../../src/sources/trajectory.js';
import { range, saved } from './helpers.js';

describe('as people save it', () => {
  test.each(['in order', 'with its first row last'])('a table too large to keep, %s', async (order) => {
    const frames = 1100;
    const rows = range(frames).flatMap((frame) =>
      range(500).map((id) => `${frame},${id},${id === 1 ? 2 * frame : id}`),
    );
    const path = saved(`frame,id,x\n${(order === 'in order' ? rows : [...rows.slice(1), rows[0]]).join('\n')}\n`);
    const measurements = { v: velocity(), rows: rate((event) => event.ids?.length === 500) };
    const result = await lastValueFrom(trajectory(path, { tracer: 1 }).pipe(measure(measurements)));
    expect([result.time, result.measurements.v.value, result.measurements.rows.value]).toEqual([frames - 1, 2, 1]);
  });
});
