import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom, take } from 'rxjs';
import { record, replay, ssep1d, velocity } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { collect } from '../helpers.js';
import { logPath } from '../log/helpers.js';

describe('record', () => {
  test('never overwrites unless asked', async () => {
    const path = logPath();
    writeFileSync(path, 'precious');
    await expect(lastValueFrom(ssep1d({}, { time: 1 }).pipe(record(path)))).rejects.toThrow(/exists already/);
    expect(readFileSync(path, 'utf8')).toBe('precious');
    await expect(lastValueFrom(ssep1d({}, { time: 1 }).pipe(record(join(path, 'inside'))))).rejects.toThrow(
      /cannot write/,
    );
  });

  test('can thin a log in place', async () => {
    const path = logPath();
    const live = await lastValueFrom(ssep1d({}, { seed: 1, time: 3000 }).pipe(record(path), velocity()));
    await lastValueFrom(replay(path).pipe(record(path, { overwrite: true, tracerOnly: true }), velocity()));
    expect(await lastValueFrom(replay(path).pipe(velocity()))).toEqual(live);
  });

  test('closes its log properly when the run is unsubscribed', async () => {
    const path = logPath();
    const live = await collect(ssep1d({}, { seed: 1 }).pipe(record(path), take(50)));
    const replayed = await collect(replay(path, { onWarning: (warning) => expect.fail(warning) }));
    expect(replayed.slice(0, 50)).toEqual(live);
    expect(replayed.at(-1).kind).toBe('end');
  });

  test.skipIf(!existsSync('/dev/full'))('reports a full disk', async () => {
    await expect(lastValueFrom(ssep1d({}, { time: 1 }).pipe(record('/dev/full', { overwrite: true })))).rejects.toThrow(
      /the disk is full/,
    );
  });
});
