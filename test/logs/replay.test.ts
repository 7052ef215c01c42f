import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { filter, from, lastValueFrom, map, take } from 'rxjs';
import {
  density,
  diffusion,
  disks,
  InputError,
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
import { collect, scratchFolder } from '../helpers.js';
import { anyLattice } from '../lattice/systems.js';

const logPath = () => join(scratchFolder(), 'run.log');
const fewDisks = (time) => disks({ length: 20, width: 2.4, particles: 4, force: 1 }, { seed: 1, time });
const all = measure({
  velocity: velocity(),
  diffusion: diffusion(),
  density: density(),
  own: rate((event) => event.index % 3),
});

/** The byte range of each record. */
function recordsOf(bytes) {
  const records = [];
  for (let at = 16; at < bytes.length; at = records.at(-1).end)
    records.push({ at, type: bytes[at + 1], end: at + 26 + bytes.readUInt32BE(at + 22) });
  return records;
}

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

describe('a damaged log', () => {
  async function sample() {
    const path = logPath();
    const events = await collect(ssep1d({ length: 10, particles: 4 }, { seed: 1, time: 12 }));
    // Events that come a few at a time make a log of several small chunks.
    const trickle = (async function* () {
      for (const event of events) {
        if (event.index % 20 === 0) await new Promise(setImmediate);
        yield event;
      }
    })();
    await collect(from(trickle).pipe(record(path)));
    const bytes = readFileSync(path);
    const read = async (changed) => {
      writeFileSync(path, changed);
      const warnings = [];
      return { events: await collect(replay(path, { onWarning: (warning) => warnings.push(warning) })), warnings };
    };
    return { events, bytes, read };
  }

  test('that is cut anywhere, or turns to zeros, replays its whole chunks and says where it ends', async () => {
    const { events, bytes, read } = await sample();
    const records = recordsOf(bytes);
    const property = fc.asyncProperty(
      fc.integer({ min: 0, max: bytes.length - 1 }),
      fc.constantFrom(0, 1, 30, 5000),
      async (cut, zeros) => {
        const reading = read(Buffer.concat([bytes.subarray(0, cut), Buffer.alloc(zeros)]));
        if (cut < records[0].end) return void (await expect(reading).rejects.toThrow(InputError));
        const { events: replayed, warnings } = await reading;
        const whole = records.findLast(({ end }) => end <= cut);
        expect(warnings).toEqual([expect.stringContaining(`whole up to byte ${whole.end}`)]);
        expect(replayed.slice(0, -1)).toEqual(events.slice(0, replayed.length - 1));
        expect(replayed.at(-1)).toEqual({
          kind: 'end',
          time: bytes.readDoubleBE(whole.at + 3),
          index: replayed.length - 2,
        });
        expect(replayed.length - 1).toBe(
          events.filter(({ kind, time }) => kind !== 'end' && time <= replayed.at(-1).time).length,
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('with a flipped bit is an error that names the place', async () => {
    const { bytes, read } = await sample();
    const property = fc.asyncProperty(fc.integer({ min: 0, max: 8 * bytes.length - 1 }), async (bit) => {
      const changed = Buffer.from(bytes);
      changed[bit >> 3] ^= 1 << (bit & 7);
      const place = recordsOf(bytes).findLast(({ at }) => at <= bit >> 3)?.at ?? bit >> 3;
      await expect(read(changed)).rejects.toThrow(new RegExp(`byte ${place}\\b`));
    });
    await fc.assert(property, { seed: 1, numRuns: 400 });
  });

  test('that is foreign, newer or claims an absurd length is refused', async () => {
    const { bytes, read } = await sample();
    await expect(read('x,y\n1,2\n')).rejects.toThrow(/not a tracerflow log/);
    await expect(read(Buffer.from(bytes).fill(3, 15, 16))).rejects.toThrow(/format version 3.*upgrade/);
    await expect(read(Buffer.from(bytes).fill(2, 15, 16))).rejects.toThrow(/damaged.*format version 2/);
    const absurd = Buffer.from(bytes);
    absurd.writeUInt32BE(0xfffffff0, 16 + 22);
    absurd.writeUInt32BE(crc32(absurd.subarray(16 + 21, 16 + 26), crc32(absurd.subarray(16, 16 + 17))), 16 + 17);
    await expect(read(absurd)).rejects.toThrow(/claims 4294967280 bytes/);
    await expect(lastValueFrom(replay(scratchFolder()))).rejects.toThrow(/it is a folder/);
  });
});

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
