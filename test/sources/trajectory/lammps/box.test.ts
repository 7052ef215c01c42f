import { describe, expect, test } from 'vitest';
import { analysed, dumpOf, near, read, truthOf, walk, wrap } from '../helpers.js';

const tracer = 1;
const frames = walk({ frames: 24, drift: -1.5 });
const whole = { values: near(truthOf(frames, 40)), warnings: [] };
describe('boxes', () => {
  test.each([
    [
      'x',
      'xy xz yz pp pp pp\n0 40 0\n-3 4 0\n0 4 -3',
      'id xs ys zs',
      ({ id, x }) => [id, wrap(x, 40) / 40, 0.5, 0.5],
      0.5,
    ],
    ['y', 'xy xz yz pp pp pp\n0 6 0\n0 40 2\n0 4 0', 'id xs ysu zs', ({ id, x }) => [id, 0.5, x / 40, 0.5], 3],
    ['z', 'abc origin pp pp pp\n4 0 0 0\n2 4 0 0\n0 0 40 0', 'id x y zu', ({ id, x }) => [id, 1, 1, x], 1],
  ])('a tilt across %s', async (axis, box, columns, cells, y) => {
    const text = dumpOf(frames, { box, columns, cells });
    const { warnings, ...result } = await analysed(text, { tracer, axis });
    expect([result.values, warnings, (await read(text, { axis })).shots[5].y[2]]).toEqual([whole.values, [], y]);
    await expect(analysed(text, { tracer, axis: axis === 'x' ? 'z' : 'x' })).rejects.toThrow(/the box is tilted/);
  });

  const breathing = (size) =>
    dumpOf(frames, {
      box: (step) => `pp ff pp\n${-20 * size(step)} ${20 * size(step)}\n-2 2\n-1 1`,
      // After 300 laps, a hundredth of the box is three periods.
      cells: ({ id, x, y }, step) => [id, (x + 12_000) * size(step), y],
    });

  test('one that breathes is held at its mean length', async () => {
    const result = await analysed(
      breathing((step) => (step % 2 ? 0.99 : 1.01)),
      { tracer },
    );
    expect(result).toMatchObject({ ...whole, params: { length: expect.closeTo(40, 9) } });
  });

  test('one that changes by more is refused', async () => {
    await expect(
      analysed(
        breathing((step) => 1 + step / 100),
        { tracer },
      ),
    ).rejects.toThrow(/the box changes along x/);
  });
});
