import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/errors.js';
import { dumpFrame, range, read } from './helpers.js';

const rowsAt = (step) => [
  [2, (7.125).toFixed(3), '-0.250'],
  [1, (1.125 + step / 100).toFixed(3), '0.125'],
];
const frameAt = (step, options) => dumpFrame(step, rowsAt(step), options);
const clean = [0, 100, 200].map((step) => frameAt(step)).join('');
const cleanFrames = [0, 100, 200].map((step) => [step, { 1: 1.125 + step / 100, 2: 7.125 }]);
const times = ({ frames }) => frames.map(([time]) => time);

describe('coordinates', () => {
  // The box runs from −4 to 6, and the particle goes 4, 5.5, 7, 8.5.
  const box = 'pp ff pp\n-4 6\n-1 3\n0 1';
  test.each([
    ['id x y', (x, image) => [1, x - 10 * image, 2]],
    ['ys id xs', (x, image) => [0.75, 1, (x + 4) / 10 - image]],
    ['element xu c_pe[1] yu id', (x) => ['Ar', x, 'nan', 2, 1]],
    ['id xsu ysu', (x) => [1, (x + 4) / 10, 0.75]],
    ['id ix x y', (x, image) => [1, image, x - 10 * image, 2]],
    ['id xs ix y', (x, image) => [1, (x + 4) / 10 - image, image, 2]],
    ['id x xu ix y', (x, image) => [1, x - 10 * image, x, image, 2]],
  ])('%s', async (columns, row) => {
    const path = [4, 5.5, 7, 8.5];
    const text = path.map((x, step) => dumpFrame(step, [row(x, x > 6 ? 1 : 0)], { columns, box })).join('');
    const { shots, params, warnings } = await read(text, { scale: 2, dt: 0.5 });
    expect(shots.map(({ time, x, y }) => [time, x[0], y[0]])).toEqual(
      path.map((x, step) => [step / 2, expect.closeTo(2 * x, 12), 4]),
    );
    expect([params.length, warnings]).toEqual([20, []]);
  });

  test('a 3D channel along z, with velocities', async () => {
    const options = { columns: 'id x y z iz vx vy vz', box: 'ff ff pp\n0 1\n0 1\n0 8' };
    const text = [0, 3].map((image) => dumpFrame(image, [[1, 0.25, 0.5, 7, image, 4, 5, 6]], options)).join('');
    const { shots, params } = await read(text, { axis: 'z' });
    expect([params.length, ...['x', 'y', 'vx', 'vy'].map((name) => shots[1][name][0])]).toEqual([8, 31, 0.25, 6, 4]);
  });

  test('walls make a window, and so does a shrink-wrapped box', async () => {
    const text = (boundary, high) =>
      [0, 100, 200].map((step) => frameAt(step, { box: `${boundary} ff pp\n0 ${high(step)}\n-1 1\n0 1` })).join('');
    expect((await read(text('ff', () => 10))).params).toMatchObject({ length: null, window: [0, 10] });
    const shrunk = await read(text('ss', (step) => 8 + step));
    expect([shrunk.params.window, shrunk.frames]).toEqual([[1.125, 7.125], cleanFrames]);
  });

  test('numbers are read as JavaScript reads them', async () => {
    const spellings = [String, (x) => x.toPrecision(6), (x) => x.toExponential(14).toUpperCase(), (x) => x.toFixed(45)];
    const spelled = fc.tuple(fc.double({ min: -1e20, max: 1e20, noNaN: true }), fc.constantFrom(...spellings));
    const texts = fc.sample(spelled, { seed: 1, numRuns: 2000 }).map(([x, spell]) => spell(x));
    texts.push('+1.5', '.5', '5.', '-0', '1e+05', '000012.5');
    const rows = texts.map((text, row) => [row + 1, 0, text]);
    const { y } = (await read(dumpFrame(0, rows) + dumpFrame(1, rows))).shots[0];
    for (const [row, text] of texts.entries()) {
      const tolerance = text.replace(/e.*|\D/gi, '').length > 15 ? 1e-15 * Math.abs(text) : 0;
      expect(Math.abs(y[row] - Number(text)), text).toBeLessThanOrEqual(tolerance);
    }
  });
});

describe('time', () => {
  test('TIME and UNITS are used, and dt is not', async () => {
    const text = `ITEM: UNITS\nreal\n${[0, 100, 200].map((step) => frameAt(step, { time: 7 + step / 50 })).join('')}`;
    const result = await read(text, { dt: 3 });
    expect([times(result), result.params.units, result.params.dt]).toEqual([[7, 9, 11], 'real', null]);
    expect(result.warnings).toEqual([expect.stringMatching(/--dt is not used/)]);
  });

  test.each([
    ['the last step', [0, 100, 100, 200], /dropped 1 frame .* step 100 on line 23/],
    ['several steps', [0, 100, 200, 0, 100], /dropped 2 frames .* step 0 on line 34.*reset_timestep/],
  ])('a restart repeats %s', async (_, steps, warning) => {
    const { frames, warnings } = await read(steps.map((step) => frameAt(step)).join(''));
    expect([frames, warnings]).toEqual([cleanFrames, [expect.stringMatching(warning)]]);
  });

  test.each([
    ['reset_timestep', [0, 10, 20, 0, 10], [0, 1, 2, 2, 3]],
    ['a restart that sets TIME to 0', [0, 10, 20, 20, 30], [0, 1, 2, 0, 1]],
    ['one that does not dump its first step', [0, 10, 20, 30], [0, 1, 2, 1]],
    ['one from an earlier step', [0, 10, 20, 10, 20, 30], [0, 1, 2, 0, 1, 2]],
  ])('times run on after %s', async (_, steps, stated) => {
    const result = await read(steps.map((step, at) => frameAt(step, { time: stated[at] })).join(''));
    expect(times(result)).toEqual([0, 1, 2, 3]);
    expect(result.warnings).not.toEqual([]);
  });
});

describe('as people save it', () => {
  test.each([
    ['gzip', gzipSync(clean)],
    ['two gzip members', Buffer.concat([gzipSync(clean.slice(0, 200)), gzipSync(clean.slice(200))])],
    ['a byte-order mark and CRLF', `\ufeff${clean.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['tabs and lower case', clean.toLowerCase().replaceAll(' ', '\t')],
    ['a title and blank lines', `run 3\n\n${clean.replaceAll('\n', ' \n\n')}`],
    ['no last line end', clean.trimEnd()],
    [
      'a triclinic box without tilt',
      clean.replaceAll('pp ff pp\n0 10\n-1 1\n-1 1', 'xy xz yz pp ff pp\n0 10 0\n-1 1 0\n-1 1 0'),
    ],
  ])('%s', async (_, content) => {
    const { frames, warnings } = await read(content);
    expect([frames, warnings]).toEqual([cleanFrames, []]);
  });

  test('cut at any byte of its last frame, it loses that frame with a warning', async () => {
    const last = frameAt(300);
    for (let length = 1; length < last.length - 1; length++) {
      const { frames, warnings } = await read(clean + last.slice(0, length));
      expect([frames, warnings]).toEqual([cleanFrames, [expect.stringMatching(/from line 34, is cut short/)]]);
    }
  });

  test('a frame cut anywhere and then written again by a restart', async () => {
    const middle = frameAt(100);
    for (let length = 1; length < middle.length; length++) {
      const { frames, warnings } = await read(frameAt(0) + middle.slice(0, length) + middle + frameAt(200));
      expect([frames, warnings], `${length}`).toEqual([cleanFrames, [expect.stringMatching(/cut short/)]]);
    }
  });

  test('a long dump crosses many blocks, and a cut gzip stream keeps its whole frames', async () => {
    const rows = (step) => range(40).map((id) => [id, (step * (id + 1)) / 64, 0]);
    const text = range(1200)
      .map((step) => dumpFrame(step, rows(step), { columns: 'id xu y' }))
      .join('');
    const expected = range(1200).map((step) => [step, Object.fromEntries(rows(step))]);
    const packed = gzipSync(text);
    expect((await read(text)).frames).toEqual(expected);
    const { frames, warnings } = await read(packed.subarray(0, -2000));
    expect(frames.length).toBeGreaterThan(1150);
    expect([frames, warnings]).toEqual([expected.slice(0, frames.length), [expect.stringMatching(/cut short/)]]);
  });
});

describe('refusals', () => {
  const second = (rows, options) => frameAt(0) + dumpFrame(100, rows, options) + frameAt(200);
  const one = [1, 2, 0];
  test.each([
    [second([one, [2, '1.2.3', 0]]), /line 22: x is "1.2.3", which is not a number/],
    [second([one, [2, '-nan', 0]]), /line 22: x is "-nan"/],
    [second([one, [2, '1,5', 0]]), /line 22: x is "1,5"/],
    [second([one, [2, '1e999', 0]]), /line 22: x is "1e999"/],
    [second([one, [2.5, 1, 0]]), /line 22: id is "2.5", which is not a whole number/],
    [second([one, [2, 1]]), /line 22: "2 1" has 2 values/],
    [second([one, [2, 1, 0, 0]]), /line 22: "2 1 0 0" has 4 values/],
    [second([one, one]), /line 22: duplicate id 1: .* line 21/],
    [second([[9000, 0, 0], one, [9000, 0, 0]]), /line 23: duplicate id 9000: .* line 21/],
    [second([one], { box: 'xy xz yz pp ff pp\n0 10 0\n-1 1 0.5\n0 1 0' }), /line 18: the box is tilted/],
    [second([one], { box: 'pp ff pp\n0 11\n-1 1\n0 1' }), /line 17: the box changes along x .* from 10 to 11/],
    [second([one], { columns: 'type x y' }), /line 20: the dump needs the column id/],
    [second([one], { columns: 'id vx vy' }), /line 20: the dump needs a column x, xs, xu or xsu/],
    [second([one], { time: 1 }), /line 12: some frames have a TIME item/],
    [clean.replace('ATOMS\n2', 'ATOMS\n1'), /line 11: .* more rows than its NUMBER OF ATOMS/],
    [clean.replace('TIMESTEP\n100', 'TIMESTEP\nten'), /line 13: TIMESTEP is "ten"/],
    [frameAt(0), /in only one frame/],
    ['', /it is empty/],
    [Buffer.from([0, 0, 0, 9, 0, 0, 0, 0]), /binary/],
    [gzipSync(clean).fill(7, 20, 40), /gzip data are damaged/],
  ])('case %#: $1', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  test.each([
    [{ tracer: 5 }, /no particle has the tracer's id 5; the ids from line 1 on are 1, 2/],
    [{ length: 12 }, /line 6: the box has the period 10/],
    [{ dt: 0 }, /dt must be a number above 0/],
    [{ window: [3, 1] }, /window must be two numbers/],
  ])('%j', async (options, message) => {
    await expect(read(clean, options)).rejects.toThrow(message);
  });

  test('a changed byte is read or refused, and never crashes', async () => {
    const change = fc.tuple(fc.nat(clean.length - 1), fc.constantFrom('', '\n', ' ', '-', 'e', '9', 'I', '\0'));
    await fc.assert(
      fc.asyncProperty(change, async ([at, byte]) => {
        const outcome = await read(clean.slice(0, at) + byte + clean.slice(at + 1)).catch((error) => error);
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
