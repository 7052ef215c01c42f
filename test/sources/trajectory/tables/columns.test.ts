import { describe, expect, test } from 'vitest';
import { analysed, tableOf, truthOf, walk } from '../helpers.js';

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
