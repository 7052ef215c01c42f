import { describe, expect, test } from 'vitest';
import { analysed, dumpOf, tableOf, walk } from '../helpers.js';

const tracer = 1;
const moved = (frames, change) =>
  frames.map((spots, frame) => spots.map((spot) => ({ ...spot, x: spot.x + change(spot, frame) })));
describe('other steps far outside the usual', () => {
  const frames = walk();
  test.each([
    [
      'the tracer, for good',
      dumpOf(moved(frames, ({ id }, frame) => (id === 1 && frame >= 30 ? 9 : 0))),
      /tracer 1 moves by 9\.\d+ at step 30, in the frame on line 391/,
    ],
    [
      'the tracer, at its first step',
      dumpOf(moved(frames, ({ id }, frame) => (id === 1 && frame >= 1 ? -53 : 0))),
      /tracer 1 moves by -52\.\d+ at step 1,/,
    ],
    [
      'a bath atom',
      dumpOf(moved(frames, ({ id }, frame) => (id === 3 && frame >= 59 ? 15 : 0))),
      /particle 3 moves by 1[45]\S* at step 59/,
    ],
    [
      'one row of a table',
      tableOf(moved(frames, ({ id }, frame) => (id === 1 && frame === 20 ? 8 : 0))),
      /tracer 1 moves by 8\.\d+ at frame 20, on line 82.*2 such steps/,
    ],
    ['a spot by itself', `${tableOf(frames)}7,99,5000,0\n`, /position 5000 on line 242 is far from the others/],
  ])('%s', async (_, content, warning) => {
    expect((await analysed(content, { tracer })).warnings).toEqual([expect.stringMatching(warning)]);
  });
});
