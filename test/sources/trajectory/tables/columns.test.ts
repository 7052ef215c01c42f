import { describe, expect, test } from 'vitest';
import { analysed, near, tableOf, truthOf, walk } from '../helpers.js';

const tracer = 1;
const frames = walk({ frames: 24, drift: -1.5 });
describe("trackers' tables", () => {
  const [speed] = truthOf(frames);
  const imaris = (clock, cell) =>
    tableOf(
      frames,
      `\nPosition\n ==========\nPosition X,Position Y,Unit,Category,Collection,${clock},ID,`,
      ({ id, x, y }, frame) => [x, y, 'um', 'Spot', 'Position', cell(frame), id, 4 * frame + id, ''],
    );
  const manual = (names) =>
    tableOf(frames, `${names},X,Y,Distance,Velocity,Pixel Value`, ({ id, x, y }, frame) => [
      id,
      frame + 1,
      x,
      y,
      -1,
      -1,
      255,
    ]);

  test.each([
    ['Imaris', imaris('Time,TrackID', (frame) => frame + 1), { dt: 0.5 }],
    ['an older Imaris', imaris('Time,Parent', (frame) => frame + 1), { dt: 0.5 }],
    ['Imaris with seconds', imaris('Time [s],Time Index,TrackID', (frame) => [frame / 2, frame + 1]), {}],
    ['a lineage', tableOf(frames, 'ID,frame,x,parent', ({ id, x }, frame) => [id, frame, x, 1]), { dt: 0.5 }],
    [
      "a lineage beside Imaris's name for x",
      tableOf(frames, 'ID,t,position_x,parent', ({ id, x }, frame) => [id, frame / 2, x, 0]),
      {},
    ],
    ['a time in frames', tableOf(frames, 't [frames],TID,x,y'), { dt: 0.5 }],
    ['Manual Tracking', Buffer.from(manual('Track n°,Slice n°'), 'latin1'), { dt: 0.5 }],
    ['the same, saved twice', manual('Track nÂ°,Slice n\ufffd'), { dt: 0.5 }],
    [
      'MTrackJ',
      tableOf(frames, 'Nr,TID,PID,x [µm],y [µm],t [sec],I [val]', ({ id, x, y }, frame) => [
        0,
        id,
        frame,
        x,
        y,
        frame / 2,
        'NA',
      ]),
      {},
    ],
    [
      'Tracker',
      tableOf(
        frames.map(([spot]) => [spot]),
        '\tmass A\nt\tx\ty\tstep\tframe',
        ({ x, y }, step) => [
          [step / 2, x, y, step, 5 + 2 * step]
            .map((value) =>
              value.toExponential(14).replace('e+', 'E').replace('e-', 'E−').replace('-', '−').replace('.', ','),
            )
            .join('\t'),
        ],
      ),
      {},
    ],
  ])('%s', async (_, content, options) => {
    const { values, warnings } = await analysed(content, { tracer, ...options });
    expect([values[0], warnings]).toEqual([expect.closeTo(2 * speed, 9), []]);
  });
});

test("MTrackJ's tracks are told apart by their cluster", async () => {
  const text = tableOf(frames, 'CID,TID,x [µm],t [sec]', ({ id, x }, frame) => [
    1 + ((id - 1) >> 1),
    2 - (id % 2),
    x,
    frame,
  ]);
  const of = (id) => near(truthOf(frames.map((spots) => [spots[id - 1], ...spots.filter((spot) => spot.id !== id)])));
  expect(await analysed(text, { tracer: 1 })).toMatchObject({
    values: of(1),
    warnings: [expect.stringMatching(/--tracer "2:1"/)],
  });
  expect(await analysed(text, { tracer: '1:1' })).toMatchObject({ values: of(1), warnings: [] });
  expect(await analysed(text, { tracer: '2:1' })).toMatchObject({ values: of(3) });
});

test('a file of one spot is left out, but a table with no motion along the axis is refused', async () => {
  const files = { 'a.csv': tableOf(frames), 'b.csv': tableOf([[frames[0][0]]]) };
  expect(await analysed(files, { tracer })).toMatchObject({
    values: near(truthOf(frames)),
    warnings: [expect.stringMatching(/left out the recording .*b.csv/)],
  });
  await expect(analysed('movie,id,frame,x\na,1,0,3\na,1,1,3\nb,1,0,3\n', { tracer })).rejects.toThrow(
    /every x is 3.*--axis/,
  );
});

test('a name with spaces is a list, unless the file holds it', async () => {
  const named = (prefix) => tableOf(frames, 'frame,track,x', ({ id, x }, frame) => [frame, prefix + id, x]);
  expect((await analysed(named('Track '), { tracer: 'Track 1' })).values).toEqual(near(truthOf(frames)));
  expect((await analysed(named('t'), { tracer: 't1 t3' })).pieces.map(({ tracer }) => tracer)).toEqual(['t1', 't3']);
});
