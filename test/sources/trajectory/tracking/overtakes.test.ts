import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { overtakeRate } from '../../../../src/operators/disks/overtake-rate.js';
import { dumpFrame, measured, range, read, table, wrap } from '../helpers.js';

describe('overtakes', () => {
  test('come at the interpolated time, with their direction, across the seam too', async () => {
    const rows = [8.5, 9.5, 0.5, 9.5].flatMap((x, frame) => [
      [frame, 1, x],
      [frame, 2, 9.75],
      [frame, 3, 4],
    ]);
    const { overtakes, events } = await read(table(rows), { length: 10 });
    expect(overtakes.map(({ time, particle, regular }) => [time, particle, regular])).toEqual([
      [1.25, 2, true],
      [2.75, 2, false],
    ]);
    expect(events.map(({ index }) => index)).toEqual([0, 0, 1, 2, 3, 4, 5]);
  });

  test('add up to the laps gained on each particle, whatever is missing between', async () => {
    const step = fc.integer({ min: -40, max: 40 });
    const moves = fc.array(fc.tuple(step, step, fc.boolean(), fc.boolean()), { minLength: 2, maxLength: 30 });
    await fc.assert(
      fc.asyncProperty(moves, async (steps) => {
        const x = [0, 0.5];
        const text = [[0, 0, true, true], ...steps, [0, 0, true, true]].map((move, frame) => {
          for (const id of [0, 1]) x[id] += move[id];
          const rows = [0, 1].filter((id) => move[id + 2]).map((id) => [id + 1, x[id]]);
          return dumpFrame(frame, rows, { columns: 'id xu' });
        });
        const { overtakes, events } = await read(text.join(''));
        expect(overtakes.reduce((net, { regular }) => net + (regular ? 1 : -1), 0)).toBe(
          0 - Math.floor((x[1] - x[0]) / 10),
        );
        for (const [at, event] of events.slice(0, -2).entries())
          if (event.kind !== 'overtake') expect(events[at + 1].time).toBeGreaterThan(event.time);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test('leaving the window at one end and returning at the other passes nobody', async () => {
    const rows = range(60).flatMap((frame) => [
      [frame, 1, 5.5],
      [frame, 2, wrap(-frame, 15)],
    ]);
    const { overtakes, warnings } = await read(table(rows.filter(([, , x]) => x <= 10)));
    expect([overtakes.map(({ regular }) => regular), warnings]).toEqual([
      [true, true, true, true],
      [expect.stringMatching(/stands still/)],
    ]);
  });

  test('their rate is over the time for which the tracer is tracked', async () => {
    const bath = range(100).flatMap((frame) => range(10).map((id) => [frame, id + 2, 2 * id + 0.5]));
    const text = table([...bath, ...range(21).map((x) => [40 + x, 1, x])]);
    expect((await measured(text, {}, { passes: overtakeRate() })).passes.value).toBe(0.5);
    expect((await read(text)).warnings).toEqual([expect.stringMatching(/missing from 79 of 100 .* 40 to 60/)]);
  });
});
