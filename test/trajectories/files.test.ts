import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { trajectory } from '../../src/sources/trajectory.js';
import { analysed, dumpOf, near, range, read, tableOf, truthOf, walk, wrap } from './helpers.js';

const tracer = 1;
const frames = walk({ frames: 24, drift: -1.5 });
const whole = { values: near(truthOf(frames, 40)), warnings: [] };
const filesOf = (names, content) => Object.fromEntries(names.map((name) => [`dump.${name}`, content(name)]));

describe('a run in several files', () => {
  /** Each processor has a stretch of the box, and the last has no atoms at all. */
  const share = (some, processor) =>
    some.map((spots) => spots.filter(({ x }) => Math.floor(wrap(x, 40) / 20) === processor));
  const wrapped = { columns: 'id x', cells: ({ id, x }) => [id, wrap(x, 40)] };
  const stretch = (from, to) => dumpOf(frames.slice(from, to), { ...wrapped, from });

  test.each([
    [
      'for each step, whatever their names',
      filesOf(range(24), (name) => stretch((7 * name) % 24, ((7 * name) % 24) + 1)),
    ],
    ['for each processor', filesOf(range(3), (processor) => dumpOf(share(frames, processor), wrapped))],
    [
      'for each step and processor',
      filesOf(range(72), (name) => dumpOf(share([frames[name % 24]], Math.floor(name / 24)), { from: name % 24 })),
    ],
    ['for each stretch', { c: stretch(0, 9), b: gzipSync(stretch(9, 15)), a: stretch(15) }],
  ])('%s', async (_, files) => {
    const result = await analysed(files, { tracer });
    expect([result, result.pieces]).toEqual([expect.objectContaining(whole), undefined]);
  });

  test('stretches may share a frame, and a file that a crash left empty is passed over', async () => {
    const { values, warnings } = await analysed(
      { a: stretch(0, 10), b: stretch(9), c: 'ITEM: TIMESTEP\n24\n', d: '' },
      { tracer },
    );
    expect([values, warnings]).toEqual([
      whole.values,
      [expect.stringMatching(/c: it holds no whole frame.* 1 more/), expect.stringMatching(/b: dropped 1 frame/)],
    ]);
  });

  test.each([0, 10, 23, 500])('another run that begins at step %d is a piece of its own', async (from) => {
    const other = walk({ seed: 2, frames: 24, drift: -1.5 });
    const { values, pieces } = await analysed({ a: dumpOf(frames), b: dumpOf(other, { from }) }, { tracer });
    expect([values, pieces.length]).toEqual([
      near([0, 1].map((at) => (truthOf(frames, 40)[at] + truthOf(other, 40)[at]) / 2)),
      2,
    ]);
  });

  test.each([
    [
      { a0: stretch(0, 1), a1: stretch(1, 2), b0: stretch(0, 1), b1: stretch(1, 2) },
      /a0: it begins at step 0, as does .*b0/,
    ],
    [{ a: stretch(0), b: tableOf(frames) }, /b: it is not a LAMMPS dump/],
    [{ a: tableOf(frames), b: stretch(0) }, /b: it is not a table/],
    [
      { a: stretch(0), b: dumpOf(frames, { box: 'pp ff pp\n0 50\n-2 2\n-1 1' }) },
      /cannot be pooled: the period is 40 in one and 50/,
    ],
    [
      { a: tableOf(frames), b: tableOf(frames, 't,id,x,y') },
      /without --dt, the clock is frame numbers in one and times/,
    ],
    [{ a: stretch(0, 1), b: stretch(1, 2).replace('ATOMS\n4', 'ATOMS\nfour') }, /b, line 4: NUMBER OF ATOMS is "four"/],
  ])('case %#: $1', async (files, message) => {
    await expect(analysed(files, { tracer })).rejects.toThrow(message);
  });

  test("a processor's file that lacks a step is named, and a file may not be given twice", async () => {
    const files = filesOf(
      range(48).filter((name) => name !== 30),
      (name) => dumpOf(share([frames[name % 24]], Math.floor(name / 24)), { from: name % 24 }),
    );
    expect((await analysed(files, { tracer })).warnings[0]).toMatch(/dump.6: the number of atoms changes/);
    expect(() => trajectory(['a', './a'], { tracer })).toThrow(/given twice/);
  });
});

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

test.each([
  ['<?xml version="1.0"?>\n<TrackMate version="7">\n<Spot ID="1" FRAME="0"/>\n', /TrackMate's XML.*table of spots/],
  [
    '<?xml version="1.0"?>\n<object class="org.opensourcephysics.cabrillo.tracker.TrackerPanel">\n',
    /Tracker's XML.*Export/,
  ],
  ['MTrackJ 1.5.1 Data File\nAssembly 1\nPoint 1 1.0 2.0 1.0 1.0 1.0\n', /press Measure/],
  ['{"tracks": []}\n', /JSON/],
  ['LAMMPS (2 Aug 2023)\nunits lj\n', /dump custom/],
  ['T\0\0\0CORD\0\0', /DCD.*extended XYZ/],
  [Buffer.from('000007cb0000', 'hex'), /GROMACS/],
  [Buffer.from('894844460d0a', 'hex'), /HDF5.*Imaris/],
  ['II*\0\0\0', /track its particles first/],
  ['#multi:\n\tmass A\t\tmass B\nt\tx\ty\tx\ty\n0\t1\t2\t3\t4\n', /a row is needed for each particle/],
  ['frame,bead1_x,bead1_y,bead2_x,bead2_y\n0,1,2,3,4\n', /a row is needed for each particle/],
  ['time,x,y,x.1,y.1\n0,1,2,3,4\n', /a row is needed for each particle/],
])('what is not read is named: $1', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
