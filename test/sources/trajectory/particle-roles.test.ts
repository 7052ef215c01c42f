import { describe, expect, test } from 'vitest';
import { analysed, dumpOf, near, tableOf, truthOf, walk } from './helpers.js';

const frames = walk();
const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe('types', () => {
  const walled = frames.map((spots) => [...spots, { id: 5, x: 7, y: 2 }, { id: 6, x: 9, y: -2 }]);
  const kindOf = ({ id }) => (id === 1 ? 0 : id < 5 ? 1 : 2);
  const typed = (column, names) =>
    dumpOf(walled, { columns: `xu ${column} y id`, cells: (spot) => [spot.x, names[kindOf(spot)], spot.y, spot.id] });

  test.each([
    ['numbers', typed('type', [12, 1, 3]), { tracerType: 12, bathType: [1] }],
    ['labels', typed('type', ['probe', 'Ar', 'C']), { tracer: 1, bathType: 'Ar' }],
    ['elements', typed('element', ['Xe', 'Ar', 'C']), { tracerType: 'Xe', bathType: 'Ar' }],
    [
      "a table's",
      tableOf(walled, 'frame,id,x,Type', (spot, frame) => [
        frame,
        spot.id,
        spot.x,
        ['big', 'small', 'stuck'][kindOf(spot)],
      ]),
      { tracerType: 'big', bathType: 'small', length: 40 },
    ],
  ])('%s choose the tracer and the bath', async (_, content, options) => {
    expect(await analysed(content, options)).toMatchObject({ values: near(truthOf(frames, 40)), warnings: [] });
  });

  test('walls are noticed by their stillness alone, and by their type alone', async () => {
    expect((await analysed(dumpOf(walled), { tracer: 1 })).warnings).toEqual(
      saying(/2 atoms that never move \(5, 6\)/),
    );
    const mixed = dumpOf(frames, { columns: 'id type xu', cells: ({ id, x }) => [id, id, x] });
    expect((await analysed(mixed, { tracer: 1 })).warnings).toEqual(saying(/types 2, 3, 4 are all counted as bath/));
    expect((await analysed(mixed, { tracer: 1, bathType: [2, 3, 4] })).warnings).toEqual([]);
    expect((await analysed(mixed, { tracer: 1, bathType: 7 })).warnings).toEqual(
      saying(/no particle has the type 7; the types are 2, 3, 4/),
    );
  });

  test.each([
    [typed('type', [2, 1, 3]), { tracerType: 5 }, /no particle has the tracer's type 5; the types are 1, 2, 3/],
    [dumpOf(frames), { tracer: 1, bathType: 1 }, /needs a column type or element/],
    [tableOf(frames), { tracerType: 1 }, /no column for type/],
    [tableOf(frames), {}, /say which is the tracer.*are 1, 2, 3, 4/],
    ['', { tracer: 1, tracerType: 1 }, /either tracer or tracerType/],
    ['', { tracerType: 1, bathType: [2, 1] }, /type 1 cannot be both/],
    [dumpOf(frames), { tracer: 'Ar' }, /numbers for ids.*--tracer-type/],
    ['', { tracer: 1.5 }, /tracer must be a whole number/],
  ])('case %#: $2', async (content, options, message) => {
    await expect(analysed(content, options)).rejects.toThrow(message);
  });
});

describe('ids', () => {
  const named = (nameOf) => tableOf(frames, 'track,frame,x', ({ id, x }, frame) => [nameOf(id), frame, x]);
  const truth = near(truthOf(frames));

  test.each([
    [(id) => `bead ${id}`, 'bead 1'],
    [(id) => (id === 1 ? 'probe' : id - 2), 'probe'],
    [(id) => `${id}b`, '1b'],
    [(id) => -id, -1],
    [(id) => id - 5, '-4'],
  ])('%s', async (nameOf, tracer) => {
    expect(await analysed(named(nameOf), { tracer })).toMatchObject({ values: truth, warnings: [] });
  });

  test('names are listed when none is the tracer, and a word among numbers is refused', async () => {
    await expect(
      analysed(
        named((id) => `T${id}`),
        { tracer: 1 },
      ),
    ).rejects.toThrow(/id 1; .* are "T1", "T2", "T3", "T4"/);
    await expect(analysed(`${named(String)}#REF!,60,1\n`, { tracer: 1 })).rejects.toThrow(
      /line 242: column "track" is "#REF!"/,
    );
  });

  test('a name may be in a code page', async () => {
    const bytes = Buffer.from(
      named((id) => `\xe7\xee\xed\xe4 ${id}`),
      'latin1',
    );
    expect((await analysed(bytes, { tracer: 'зонд 1' })).values).toEqual(truth);
  });

  test('a lone track may have empty cells between its tabs', async () => {
    const { values, warnings } = await analysed('mass A\nt\tx\ty\n0\t1\t0\n1\t\t\n2\t4\t0\n4\t7\t0\n6\t10\t0\n', {});
    expect([values[0], warnings]).toEqual([1.5, saying(/without a position/)]);
  });

  test.each(['-1', '-1.0', 'None', 'NaN', '', 'untracked'])('%j marks unlinked spots', async (mark) => {
    const [header, ...rows] = named(String).split('\n');
    const text = [header, `${mark},0,5`, `${mark},0,30`, `${mark},1,17`, ...rows].join('\n');
    expect(await analysed(text, { tracer: 1 })).toMatchObject({
      values: truth,
      warnings: saying(/no track: 3 rows, from line 2/),
    });
  });

  test('a lone track needs neither an id nor a tracer, and two tracks do', async () => {
    const lone = (spots) => tableOf(spots, 'x against t\n\nt;x;v_{x}', ({ x }, frame) => [`${frame / 2};${x};`]);
    const { values, warnings } = await analysed(lone(frames.map(([spot]) => [spot])), {});
    expect([values[0], warnings]).toEqual([expect.closeTo(2 * truthOf(frames)[0], 9), []]);
    await expect(analysed(lone(frames), {})).rejects.toThrow(/line 3: .* no column for the particle's id/);
  });
});
