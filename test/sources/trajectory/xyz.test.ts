import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/errors.js';
import { analysed, near, range, read, truthOf, walk, wrap } from './helpers.js';

const tracer = 1;
const frames = walk({ frames: 24, drift: -1.5 });
const whole = { values: near(truthOf(frames, 40)), warnings: [] };
const filesOf = (names, content) => Object.fromEntries(names.map((name) => [`dump.${name}`, content(name)]));

describe('XYZ', () => {
  const xyz = (comment, cells = ({ x, y }) => ['Ar', wrap(x, 40), y, 0], some = frames) =>
    some
      .map(
        (spots, step) =>
          `${spots.length}\n${comment(step)}\n${spots.map((spot) => `${cells(spot).join(' ')}\n`).join('')}`,
      )
      .join('');
  const lattice = 'Lattice="40 0 0 0 4 0 0 0 4"';
  const plain = xyz(() => '');

  test.each([
    ['plain', plain, { length: 40 }],
    [
      "LAMMPS's",
      xyz(
        (step) => `Atoms. Timestep: ${100 * step}`,
        ({ id, x, y }) => [id > 1 ? 1 : 2, wrap(x, 40), y, 0],
      ),
      { length: 40, dt: 0.01, tracer: undefined, tracerType: 2 },
    ],
    [
      "CP2K's",
      xyz(
        (step) => ` i = ${2 * step}, time = ${step}.000, E = -3.5`,
        ({ x }) => [' O', x, 0, 0, 7],
      ),
      { length: 40 },
    ],
    ['extended', xyz((step) => `${lattice} Time=${step}`).replaceAll('\n', '\r\n'), {}],
    [
      'with ids and other columns, along z',
      xyz(
        (step) =>
          `pbc = [F, F, T] Properties=id:I:1:force:R:2:pos:R:3:species:S:1 step=${step} Lattice=[[4,0,0],[2,4,0],[0,0,40]]`,
        ({ id, x, y }) => [id + 10, 0, 0, y, 0, x, 'C'],
        frames.map((spots, step) => (step % 2 ? spots : spots.toReversed())),
      ),
      { axis: 'z', tracer: 11 },
    ],
    ['a file for each frame', filesOf(range(24), (step) => xyz(() => lattice, undefined, [frames[step]])), {}],
  ])('%s', async (_, content, options) => {
    expect(await analysed(content, { tracer, ...options })).toMatchObject(whole);
  });

  test('without its period, or cut short, it says so', async () => {
    expect((await read(plain)).warnings[0]).toMatch(/give the true period with --length/);
    const { frames: told, warnings } = await read(plain.slice(0, -30), { length: 40 });
    expect([told.length, warnings]).toEqual([23, [expect.stringMatching(/from line 139, is cut short/)]]);
    await expect(read(plain + xyz(() => '', undefined, [frames[0].slice(1)]))).rejects.toThrow(
      /line 145: the number of atoms goes from 4 to 3/,
    );
  });

  test('a changed byte is read or refused, and never crashes', async () => {
    const text = xyz(
      (step) => `${lattice} Properties=species:S:1:pos:R:3 Time=${step}`,
      () => ['Ar', 1, 2, 3],
      frames.slice(0, 3),
    );
    const change = fc.tuple(fc.nat(text.length - 1), fc.constantFrom('', '\n', ' ', '-', '0', '9', ':', '"'));
    await fc.assert(
      fc.asyncProperty(change, async ([at, byte]) => {
        const outcome = await read(text.slice(0, at) + byte + text.slice(at + 1)).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
        else
          expect(outcome.frames.flatMap(([time, xs]) => [time, ...Object.values(xs)]).every(Number.isFinite)).toBe(
            true,
          );
      }),
      { seed: 1, numRuns: 150 },
    );
  });
});
