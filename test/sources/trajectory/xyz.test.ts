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
    ...[
      (step) => `${lattice} T=${300 + (step % 3)} t=${300 - (step % 3)} step=${step}`,
      (step) => `${lattice} wall-time=${7 * step} cpu.time=${9 * step} "run time"=${5 * step} Wall time: ${3 * step}`,
      (step) => `${lattice} Time=0.0 step=1 timestep=${step}`,
      (step) => `${lattice} timestep=2 t=${step}`,
      (step) => `${lattice} step=${step} elapsed time=${7 * step} Wall  clock time: ${3 * step}`,
      (step) => `${lattice} timestep=${0.5 + (step % 3) / 10} frame=${step}`,
      (step) => `${lattice} step=${5 * step} Time=${step}fs`,
      (step) => `${lattice} step=${5 * step} time (ps) = ${step}`,
      (step) => `${lattice} step=${5 * step} time_ps=${step}`,
      () => `${lattice} pbc=True`,
      (step) => `note="a \\" time=${2 * step}" "Lattice" = '4D1 0 0 0 4 0 0 0 4' title= "Time"=${step / 10}d+1`,
      (step) => (step === 0 ? 'Lattice=[40, 4, 4]' : ''),
      () => 'Lattice="40 0 0 0 0 0 0 0 0"',
      () => 'Lattice="40 0 0 3 4 0 1 2 3" pbc="True False False"',
      (step) => `# CELL(abcABC): 40 4 4 60 90 90 Step: ${step} Bead: 0 positions{angstrom} cell{angstrom}`,
      () => '# CELL(abcABC): 4 1 1 90 90 90 cell{nanometer} Traj: positions{angstrom}',
      () => '# CELL{H}: 40 0 0 0 4 2 0 0 4',
    ].map((comment) => [comment(0), xyz(comment), {}]),
    ['a clock that is named', xyz((step) => `${lattice} time=${7 * step} t_ps=${step}`), { columns: { time: 't_ps' } }],
    ['a clock set aside', xyz((step) => `${lattice} time=${step % 5}`), { columns: { frame: 'order' } }],
    [
      "Fortran's exponents",
      xyz(
        () => lattice,
        ({ x, y }) => ['Ar', ...[x, y, 1e-30].map((value) => value.toExponential().replace('e', 'D'))],
      ),
      {},
    ],
    [
      'both species and Z',
      xyz(
        () => `${lattice} Properties=species:S:1:pos:R:3:Z:I:1`,
        ({ id, x }) => [id > 1 ? 'Ar' : 'K', x, 0, 0, id > 1 ? 18 : 19],
      ),
      { tracer: undefined, tracerType: 19 },
    ],
    [
      'ids by another name',
      xyz(
        () => `${lattice} Properties=species:S:1:pos:R:3:atom_id:I:1`,
        ({ id, x }) => ['Ar', x, 0, 0, id],
        frames.map((spots, step) => (step % 2 ? spots : spots.toReversed())),
      ),
      {},
    ],
    ['a file for each frame', filesOf(range(24), (step) => xyz(() => lattice, undefined, [frames[step]])), {}],
  ])('%s', async (_, content, options) => {
    expect(await analysed(content, { tracer, ...options })).toMatchObject(whole);
  });

  test("i-PI's cell of zeros is no cell", async () => {
    expect((await read(xyz(() => '# CELL(abcABC): 0 0 0 0 0 0'))).params.length).toBeNull();
  });

  test('a key that stands still is no clock, and one that goes missing is refused', async () => {
    expect(
      await analysed(
        xyz(() => `${lattice} timestep=2`),
        { tracer },
      ),
    ).toMatchObject({
      values: whole.values,
      warnings: [expect.stringMatching(/timestep does not rise.*--dt/)],
    });
    await expect(read(xyz((step) => (step < 20 ? `time=${step}` : '')))).rejects.toThrow(
      /line 122: .*"time".*frame=order/,
    );
  });

  test('rows that change their species need ids, in one file or in many', async () => {
    const frameAt = (step) =>
      xyz(
        () => lattice,
        ({ id, x }) => [id === 2 + (step >> 4) ? 'K' : 'Ar', x, 0, 0],
        [frames[step]],
      );
    for (const content of [range(24).map(frameAt).join(''), filesOf(range(24), frameAt)]) {
      await expect(analysed(content, { tracer })).rejects.toThrow(/changes its species/);
      expect((await analysed(content, { tracer, columns: { id: 'order' } })).values).toEqual(whole.values);
    }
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
