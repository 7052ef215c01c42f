import { describe, expect, test } from 'vitest';
import { analysed, dumpOf, near, tableOf, truthOf, walk, wrap } from '../helpers.js';

const xyzOf = (frames, properties, cells, cell = 'Lattice="40 0 0 0 4 0 0 0 4"') =>
  frames
    .map((spots) => `4\n${cell} Properties=pos:R:3${properties}\n${spots.map((spot) => `${cells(spot)}\n`).join('')}`)
    .join('');
const folded = ({ x }) => [wrap(x, 40), Math.floor(x / 40)];

const PLAIN = {
  'a dump': (frames) => dumpOf(frames, { columns: 'id x y' }),
  XYZ: (frames) => xyzOf(frames, '', ({ x }) => `${x} 0 0`),
  'a table': (frames) => tableOf(frames),
};
const DECLARED = {
  "XYZ's unwrapped_position": (frames) =>
    xyzOf(frames, ':unwrapped_position:R:3', ({ x }) => `${wrap(x, 40)} 0 0 ${x} 0 0`),
  "XYZ's image": (frames) => xyzOf(frames, ':image:I:3', (spot) => `${folded(spot).join(' 0 0 ')} 0 0`),
  "XYZ's ix, with no cell": (frames) => xyzOf(frames, ':ix:I:1', (spot) => folded(spot).join(' 0 0 '), ''),
  "XYZ's image_x": (frames) => xyzOf(frames, ':image_x:I:1', (spot) => folded(spot).join(' 0 0 ')),
  "XYZ's x_unwrapped": (frames) => xyzOf(frames, ':x_unwrapped:R:1', ({ x }) => `${wrap(x, 40)} 0 0 ${x}`),
  "a table's x_unwrapped": (frames) =>
    tableOf(frames, 'frame,id,x,x_unwrapped', ({ id, x }, at) => [at, id, wrap(x, 40), x]),
  "a table's ix": (frames) => tableOf(frames, 'frame,id,x,ix', (spot, at) => [at, spot.id, folded(spot)]),
};

async function expectTruth(write, frames) {
  const { values } = await analysed(write(frames), { tracer: 1, length: 40 });
  expect(values).toEqual(near(truthOf(frames, 40)));
}

describe('steps of over half a period are kept', () => {
  test.each(Object.entries(DECLARED))('where a column says that x is unwrapped: %s', (_, write) =>
    expectTruth(write, walk({ frames: 3, drift: 36 })),
  );

  test.each(Object.entries(PLAIN))('where x spreads over two periods: %s', (_, write) =>
    expectTruth(write, walk({ drift: -36 })),
  );

  test.each(Object.entries(PLAIN))('and where it only does so late: %s', (_, write) => {
    const pulled = walk({ frames: 3600, drift: 0, noise: 0.01 }).map((spots, at) =>
      spots.map((spot) => ({ ...spot, x: spot.x + (spot.id === 1 ? 22 * Math.max(0, at - 3500) : 0) })),
    );
    return expectTruth(write, pulled);
  });
});

test.each(Object.entries(PLAIN))(
  'unwrapped positions that a restart folds back have not travelled: %s',
  async (_, write) => {
    const frames = walk({ frames: 400 });
    const restarted = frames.map((spots, at) =>
      spots.map((spot) => ({ ...spot, x: spot.x - (spot.id === 1 && at > 300 ? 120 : 0) })),
    );
    expect(await analysed(write(restarted), { tracer: 1, length: 40 })).toMatchObject({
      values: near(truthOf(frames, 40)),
      warnings: [expect.stringMatching(/undid 1 jump/)],
    });
  },
);

test.each([
  ['XYZ', (frames) => xyzOf(frames, ':image:I:3', (spot) => `${spot.x} 0 0 ${folded(spot)[1]} 0 0`)],
  ['a table', (frames) => tableOf(frames, 'frame,id,x,ix', (spot, at) => [at, spot.id, spot.x, folded(spot)[1]])],
])('image flags beside positions that are unwrapped already are refused: %s', async (_, write) => {
  const doubled = analysed(write(walk({ drift: 15 })), { tracer: 1, length: 40 });
  await expect(doubled).rejects.toThrow(/line \d+.*would count each lap again/);
});
