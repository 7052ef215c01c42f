import fc from 'fast-check';
import { InputError } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { recordsOf, sample } from './helpers.js';

describe('a damaged log', () => {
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
});
