import { expect, test } from 'vitest';
import { randomFrom, range, read, shuffled, table, tableOf, walk, wrap } from '../helpers.js';

const HEADER = 'frame,particle,x,y';

/** Rows in which particle `lost` is at the `mark` in some frames. */
const rowsWith = (mark, frames, { lost = 1, particles = 1, shift = 50 } = {}) =>
  walk({ frames: 200, particles }).flatMap((spots, frame) =>
    spots.map(({ id, x, y }) => [frame, id, ...(id === lost && frames.includes(frame) ? mark : [x + shift, y])]),
  );

test.each([
  ['the last frames', rowsWith([0, 0], [197, 198, 199]), {}, '(0, 0)', '3 rows, from line 199'],
  ['the first frames', rowsWith([0, 0], [0, 1]), {}, '(0, 0)', '2 rows, from line 2'],
  ['one frame', rowsWith([-1, -1], [90]), {}, '(-1, -1)', '1 row, from line 92'],
  ['a mark far away, with a scale', rowsWith([9999, -5], [20, 90]), { scale: 0.3 }, '(9999, -5)', '2 rows'],
  ['a mark among the positions', rowsWith([100, 0], [10, 190]), {}, '(100, 0)', '2 rows'],
  ['a track that starts at the origin', rowsWith([0, 0], [0, 150], { shift: -2 }), {}, '(0, 0)', '1 row'],
  ['a given period', rowsWith([0, 0], [50, 51]), { length: 200 }, '(0, 0)', '2 rows'],
  ['the bath', rowsWith([0, 0], [50, 120], { lost: 3, particles: 4 }), {}, '(0, 0)', '2 rows'],
  ['rows in no order', shuffled(rowsWith([0, 0], [50, 120]), randomFrom(1)), {}, '(0, 0)', '2 rows'],
  [
    'every fifth frame',
    rowsWith(
      [0, 0],
      range(40).map((at) => 5 * at + 2),
    ),
    {},
    '(0, 0)',
    '40 rows',
  ],
])('lost spots are named, with no other advice: %s', async (_, rows, options, position, count) => {
  const { warnings } = await read(table(rows, HEADER), options);
  expect(warnings).toEqual([expect.stringContaining(`${position}, as where a tracker has lost a spot: ${count}`)]);
});

test('in a table without y too', async () => {
  const rows = rowsWith([0, 0], [70]).map((row) => row.slice(0, 3));
  expect((await read(table(rows))).warnings).toEqual([expect.stringContaining('exactly 0, as where')]);
});

test('a pass that starts at the origin again, and a ring of sites, are not lost spots', async () => {
  const passes = tableOf(walk({ frames: 200, particles: 1 }), HEADER, ({ id }, at) => [at, id, (at % 50) / 2, 0]);
  expect((await read(passes)).warnings).toEqual([expect.stringContaining('--passes')]);
  const random = randomFrom(1);
  let site = 0;
  const hops = range(5000).map((frame) => {
    site += Math.floor(3 * random()) - 1;
    return [frame, 1, wrap(site, 30)];
  });
  expect((await read(table(hops))).warnings).toEqual([expect.stringContaining('--length')]);
  expect((await read(table(hops), { length: 30 })).warnings).toEqual([]);
});
