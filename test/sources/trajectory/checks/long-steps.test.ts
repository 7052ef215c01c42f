import { describe, expect, test } from 'vitest';
import { range, read, table, wrap } from '../helpers.js';

describe('doubts about unwrapping', () => {
  const lone = (frames, speed, length) => table(frames.map((frame) => [frame, 1, wrap(speed * frame, length)]));
  test.each([
    ['long steps', lone(range(9), 4, 10), { length: 10 }, /too far apart to unwrap: particle 1 moves by 4 .* line 3/],
    ['a gap of one lap', lone([0, 1, 2, 3, 4, 14], 1, 10), { length: 10 }, /too far apart to unwrap: at its speed/],
    ['a period that was not given', lone(range(30), 1, 10), {}, /give the true period with --length/],
    ['a wrong period', lone(range(300), 0.125, 10), { length: 12 }, /check --length 12/],
  ])('%s', async (_, text, options, warning) => {
    expect((await read(text, options)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test('none for positions that are unwrapped already', async () => {
    const { frames, warnings } = await read(lone(range(9), 7, 1000), { length: 10 });
    expect([frames[8][1], warnings]).toEqual([{ 1: 56 }, []]);
  });
});
