import { readFileSync, writeFileSync } from 'node:fs';
import { lastValueFrom } from 'rxjs';
import { record, replay, ssep2d, warmUp } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { all, fewDisks, logPath, recordsOf } from '../log/helpers.js';

describe('replay', () => {
  test.each([
    ['the channel', ssep2d({ probeColumn: 2 }, { seed: 1, time: 15_000 }), 11_000],
    ['disks', fewDisks(30_000), 20_000],
  ])('of %s gives the same measurements, from the start or from a given time', async (_, source, time) => {
    const path = logPath();
    const live = await lastValueFrom(source.pipe(record(path), warmUp(time), all));
    expect(await lastValueFrom(replay(path).pipe(warmUp(time), all))).toEqual(live);
    // Damage early in the log shows that seeking does not read it.
    const bytes = readFileSync(path);
    bytes[recordsOf(bytes)[1].end - 100] ^= 1;
    writeFileSync(path, bytes);
    expect(await lastValueFrom(replay(path, { from: time }).pipe(all))).toEqual(live);
    await expect(lastValueFrom(replay(path).pipe(all))).rejects.toThrow(/damaged/);
    await expect(lastValueFrom(replay(path, { from: 1e9 }))).rejects.toThrow(/ends at time/);
  });
});
