import { describe, expect, test } from 'vitest';
import { density } from '../../../src/operators/density.js';
import { overtakeRate } from '../../../src/operators/disks/overtake-rate.js';
import { velocity } from '../../../src/operators/tracer/velocity.js';
import { analysed, dumpOf, near, range, read, table, tableOf, truthOf, walk, wrap } from './helpers.js';

const tracer = 1;
const mapped = (frames, place) =>
  frames.map((spots, frame) => spots.map((spot) => ({ ...spot, ...place(spot, frame) })));
const advised = (warnings, flag) =>
  new RegExp(`--${flag} ([-\\d.,]+)`).exec(warnings.join(' '))[1].split(',').map(Number);
const open = { box: 'ss ss pp\n-99 99\n-99 99\n-1 1' };

describe('a tilted channel', () => {
  const tilted = (frames, degrees) => {
    const [cos, sin] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
    return mapped(frames, ({ x, y }) => ({ x: 5 + x * cos - y * sin, y: 9 + x * sin + y * cos }));
  };

  test.each([
    [5, 0.5, tableOf],
    [-40, -0.5, tableOf],
    [80, 0.5, tableOf],
    [160, 0.5, (frames) => dumpOf(frames, open)],
  ])('at %d°, with a drift of %d', async (angle, drift, written) => {
    const frames = walk({ drift });
    const content = written(tilted(frames, angle));
    expect(await analysed(content, { tracer, angle })).toMatchObject({ values: near(truthOf(frames)), warnings: [] });
    const [found] = advised((await analysed(content, { tracer })).warnings, 'angle');
    expect(Math.abs(wrap(found - angle + 90, 180) - 90)).toBeLessThan(1);
  });

  test('a wrong angle is corrected, and a lone track shows its tilt too', async () => {
    const frames = tilted(walk(), 20);
    expect(advised((await analysed(tableOf(frames), { tracer, angle: -20 })).warnings, 'angle')[0]).toBeCloseTo(20, 0);
    const lone = await analysed(tableOf(frames.map(([spot]) => [spot])), { tracer });
    expect(Math.abs(advised(lone.warnings, 'angle')[0] - 20)).toBeLessThan(2);
  });
});

test.each([
  ['y', 'a table', tableOf(mapped(walk({ drift: -0.5 }), ({ x, y }) => ({ x: y, y: x }))), {}],
  ['y', 'a wrapped table', tableOf(mapped(walk({ frames: 300 }), ({ x, y }) => ({ x: y, y: wrap(x, 40) }))), {}],
  ['x', 'a dump', dumpOf(walk(), { box: 'pp pp pp\n0 40\n-2 2\n-1 1' }), { axis: 'y' }],
  [
    'z',
    'a wrapped dump',
    dumpOf(walk({ drift: -2 }), {
      columns: 'id xs zs',
      cells: ({ id, x, y }) => [id, 0.5 + y / 4, wrap(x, 40) / 40],
      box: 'ff ff pp\n-2 2\n-2 2\n0 40',
    }),
    {},
  ],
])('a drift along %s in %s is named', async (axis, _, content, options) => {
  expect((await analysed(content, { tracer, ...options })).warnings.at(-1)).toMatch(new RegExp(`give --axis ${axis}$`));
});

test('a tracer that swings in step with the frames has no drift', async () => {
  const frames = range(1100).map((frame) =>
    [1, 2].map((id) => ({ id, x: 10 * id + Math.sin((frame * Math.PI) / 4), y: 0.1 * (frame % 8) + 1e-12 * frame })),
  );
  expect((await analysed(dumpOf(frames), { tracer })).warnings).toEqual([]);
});

describe('a ring', () => {
  const radius = 40 / (2 * Math.PI);
  const bent = (frames) =>
    mapped(frames, ({ x, y }) => ({
      x: -30 + (radius + y) * Math.cos(x / radius),
      y: 70 + (radius + y) * Math.sin(x / radius),
    }));

  test.each([
    [0.5, tableOf],
    [-2, (frames) => dumpOf(frames, { box: 'pp pp pp\n-50 0\n50 90\n-1 1' })],
  ])('with a drift of %d', async (drift, written) => {
    const frames = walk({ drift });
    const content = written(bent(frames));
    const ring = [-30, 70];
    expect(await analysed(content, { tracer, ring, length: 40 })).toMatchObject({
      values: near(truthOf(frames, 40)),
      warnings: [],
    });
    const scaled = await analysed(content, { tracer, ring: [-60, 140], scale: 2 });
    expect([scaled.params.length / 80, scaled.values[0] / truthOf(frames)[0] / 2]).toEqual(near([1, 1], 1.7));
    for (const options of [{}, { ring: [-29, 71] }])
      expect(advised((await analysed(content, { tracer, ...options })).warnings, 'ring')).toEqual(near(ring, 0.5));
  });

  test('velocities turn with it', async () => {
    const frames = [0, 1].map(() => [{ id: 1, x: 0, y: 3 }]);
    const { shots } = await read(dumpOf(frames, { columns: 'id x y vx vy', cells: ({ x, y }) => [1, x, y, -2, 0.5] }), {
      ring: [0, 0],
    });
    expect(['x', 'y', 'vx', 'vy'].map((name) => shots[1][name][0])).toEqual(near([1.5 * Math.PI, 0, 2, 0.5]));
  });
});

describe('a view of part of the channel', () => {
  /** The bath is a comb of density 1/2, whose phase goes evenly through a spacing. The tracer moves at −0.3. */
  const comb = range(400).map((frame) => [
    { id: 1, x: 15 - 0.3 * frame },
    ...range(100).map((tooth) => ({ id: tooth + 2, x: 2 * tooth - 150 + 0.4 * Math.sin(frame) })),
  ]);
  const measurements = { v: velocity(), density: density({ bins: 10 }) };
  const flat = (bins) => Array(bins).fill(expect.closeTo(0.5, 1.5));

  test('that follows the tracer is divided by what it shows in each frame', async () => {
    const stage = (frame) => 3 * Math.round(-0.1 * frame);
    const cells = ({ id, x }, frame) =>
      x >= stage(frame) && x <= stage(frame) + 20 && [frame, id, (x - stage(frame)) / 2, stage(frame) / 2];
    const text = tableOf(comb, 'frame,id,x,Stage X', cells);
    const options = { tracer, scale: 2, window: [0, 20] };
    const result = await analysed(
      text,
      { ...options, columns: { offset: 'stage x' } },
      { ...measurements, passes: overtakeRate() },
    );
    expect([result.values.slice(0, 5), result.values.at(-1), result.warnings]).toEqual([
      [expect.closeTo(-0.3, 9), ...flat(4)],
      expect.closeTo(-0.15, 2),
      [],
    ]);
    expect((await analysed(text, options)).warnings).toEqual([expect.stringMatching(/--columns offset=/)]);
  });

  test.each([
    [0, 15],
    [-8, 8],
  ])('of a loop, from %d to %d, has the density and the laps', async (from, to) => {
    const place = (x) => from + wrap(x - from, 40);
    const text = tableOf(comb, 'frame,id,x', ({ id, x }, frame) => id <= 21 && place(x) <= to && [frame, id, place(x)]);
    const options = { tracer, length: 40, window: [from, to] };
    const whole = await analysed(text, options, measurements);
    const passes = await analysed(text, { ...options, passes: true }, measurements);
    for (const { values } of [whole, passes])
      expect([values[0], ...values.slice(2, -1)]).toEqual([expect.closeTo(-0.3, 9), ...flat(6)]);
    expect([whole.warnings[0], passes.warnings, passes.pieces.length]).toEqual([
      expect.stringMatching(/round the loop.*--passes/),
      [],
      3,
    ]);
    expect((await analysed(text, { tracer, length: 40 })).warnings.join()).toMatch(/span only .*--window/);
  });
});

test.each([
  [{ angle: 10, axis: 'z' }, /leave out axis/],
  [{ angle: 10, ring: [0, 0] }, /either angle/],
  [{ ring: [1] }, /ring must be two numbers/],
  [{ length: 5, window: [0, 6] }, /no longer than the period/],
  [{ angle: 10 }, /no column for y/],
])('%j is refused', async (options, message) => {
  await expect(read(table(['0,1,1', '1,1,2']), options)).rejects.toThrow(message);
});
