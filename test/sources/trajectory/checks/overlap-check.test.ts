import { describe, expect, test } from 'vitest';
import { analysed, near, table, tableOf, truthOf, walk } from '../helpers.js';

const frames = walk();
const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe('recordings that overlap in one table', () => {
  const other = walk({ seed: 2 });
  const rowsOf = (spots, mark, shift) =>
    spots.flatMap((frame, at) => frame.map(({ id, x }) => [at, id + shift, x, mark]));
  const both = (shift) => [...rowsOf(frames, 'first', 0), ...rowsOf(other, 'second', shift)];
  const byFrame = (one, next) => one[0] - next[0];

  test.each([
    [
      'a column of any name',
      table(both(10), 'frame,id,x,dish'),
      /"first", "second" of the column "dish" share frames.*--columns "movie=dish"/,
    ],
    [
      'in order of track',
      table(
        both(10).sort((one, next) => one[1] - next[1]),
        'frame,id,x,dish',
      ),
      /column "dish"/,
    ],
    ['in order of frame', table(both(10).sort(byFrame), 'frame,id,x,File name'), /column "File name"/],
    ['no column', table(both(10).map((row) => row.slice(0, 3))), /frames start again on line 242/],
  ])('are noticed: %s', async (_, content, warning) => {
    expect((await analysed(content, { tracer: 1 })).warnings).toEqual(saying(warning));
  });

  test('with the same ids they are refused, until the column is named', async () => {
    const text = table(both(0), 'frame,id,x,dish');
    await expect(analysed(text, { tracer: 1 })).rejects.toThrow(/duplicate id 1.*--columns "movie=dish"/);
    const mean = [0, 1].map((at) => (truthOf(frames)[at] + truthOf(other)[at]) / 2);
    expect(await analysed(text, { tracer: 1, columns: { movie: 'dish' } })).toMatchObject({
      values: near(mean),
      warnings: [],
    });
    expect((await analysed(table(both(0).sort(byFrame), 'frame,id,x,Video_ID'), { tracer: 1 })).values).toEqual(
      near(mean),
    );
  });

  test("a column of each track's own, or each frame's, is no sign of it", async () => {
    const cells = ({ id, x }, frame) => [frame, id, x, id === 1 ? 'probe' : 'bath', id / 2, `image${frame}.tif`];
    const [header, ...rows] = tableOf(frames, 'frame,id,x,role,radius,file', cells).trim().split('\n');
    for (const order of [rows, rows.toSorted((one, next) => one.split(',')[1] - next.split(',')[1])])
      expect((await analysed(table(order, header), { tracer: 1 })).warnings).toEqual([]);
  });
});
