import { statSync } from 'node:fs';
import fc from 'fast-check';
import { filter, lastValueFrom, map } from 'rxjs';
import {
  density,
  diffusion,
  disks,
  measure,
  rate,
  record,
  replay,
  ssep1d,
  ssep2d,
  timeAverage,
  tracerPath,
  velocity,
  wallDensity,
  warmUp,
} from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { collect } from '../helpers.js';
import { all, fewDisks, logPath } from '../log/helpers.js';
import { anyLattice } from './lattice/systems.js';

describe('replay', () => {
  test('gives the events of any lattice', async () => {
    const path = logPath();
    const property = fc.asyncProperty(anyLattice, async ({ source }) => {
      const live = await collect(source({ seed: 1, time: 20 }).pipe(record(path, { overwrite: true })));
      expect(await collect(replay(path))).toEqual(live);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test.each([
    ['disks', fewDisks(60).pipe(warmUp(7))],
    ['wide columns', ssep2d({ length: 9000, width: 9, particles: 70_000 }, { seed: 1, time: 0.02 })],
    ['long waits', ssep1d({ length: 3, particles: 2, epsilon: 0.5, p: 1e-7, q: 0 }, { seed: 1, time: 1e10 })],
    ['a filtered stream', ssep1d({}, { seed: 1, time: 2000 }).pipe(filter(({ kind }) => kind !== 'hop'))],
    [
      'times that are no multiple of a tick',
      ssep1d({}, { seed: 1, time: 5 }).pipe(map((event) => ({ ...event, time: event.time / 3 }))),
    ],
  ])('gives the events of %s', async (_, source) => {
    const path = logPath();
    const live = await collect(source.pipe(record(path)));
    expect(live.length).toBeGreaterThan(40);
    expect(JSON.stringify(await collect(replay(path))) === JSON.stringify(live)).toBe(true);
  });

  test('of the 81 × 5 channel takes at most 7 bytes an event', async () => {
    const path = logPath();
    const { events } = await lastValueFrom(ssep2d({}, { seed: 1, time: 1000 }).pipe(record(path), all));
    expect(statSync(path).size / events).toBeLessThan(7);
  });

  test.each([
    ['the channel', ssep2d({ probeColumn: 2 }, { seed: 1, time: 2000 }), { wall: wallDensity() }, 0.05],
    ['the ring', ssep1d({}, { seed: 1, time: 2000 }), {}, 0.05],
    ['disks', disks({}, { seed: 1, time: 2000 }), {}, 0.05],
  ])('of the tracer alone, in %s, serves what it can and refuses the rest', async (_, source, extra, share) => {
    const [path, whole] = [logPath(), logPath()];
    const own = rate(() => true, { needs: 'tracer' });
    const tracer = measure({ velocity: velocity(), diffusion: diffusion(), path: tracerPath(), own, ...extra });
    const live = await lastValueFrom(
      source.pipe(record(whole), record(path, { tracerOnly: true }), warmUp(100), tracer),
    );
    expect(await lastValueFrom(replay(path).pipe(warmUp(100), tracer))).toEqual(live);
    expect(statSync(path).size).toBeLessThan(share * statSync(whole).size);
    for (const needy of [density(), rate(() => true), timeAverage(() => 1)]) {
      await expect(lastValueFrom(replay(path).pipe(warmUp(100), needy))).rejects.toThrow(
        /only the tracer's were recorded/,
      );
    }
  });
});
