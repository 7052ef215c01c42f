import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { trajectory } from '../../../src/sources/trajectory.js';
import { analysed, dumpOf, near, range, tableOf, truthOf, walk, wrap } from './helpers.js';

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
