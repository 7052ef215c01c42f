import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rate } from '../../../src/operators/custom/rate.js';
import { velocity } from '../../../src/operators/tracer/velocity.js';
import { analysed, range, read, table } from './helpers.js';

const spots = range(3).flatMap((frame) => [
  { frame, id: 1, x: 1001.5 + frame },
  { frame, id: 2, x: 1020.25 },
]);
const cleanFrames = range(3).map((frame) => [frame, { 1: 1001.5 + frame, 2: 1020.25 }]);
const written = (header, row) => table(spots.map(row), header);
const clean = written('frame,particle,x', ({ frame, id, x }) => [frame, id, x]);
const european = clean.replaceAll(',', ';').replaceAll('.', ',');

const trackMate = (secondsPerFrame, extra = '') =>
  written(
    [
      'LABEL,ID,TRACK_ID,QUALITY,POSITION_X,POSITION_Y,POSITION_Z,POSITION_T,FRAME',
      'Label,Spot ID,Track ID,Quality,X,Y,Z,T,Frame',
      'Label,Spot ID,Track ID,Quality,X,Y,Z,T,Frame',
      ',,,(quality),(µm),(µm),(µm),(sec),',
    ].join('\n'),
    ({ frame, id, x }, spot) => [`ID${spot}`, spot, id, 9.5, x, 3, 0, frame * secondsPerFrame, frame],
  ) + extra;

describe('as people save it', () => {
  test.each([
    ['trackpy', written(',y,x,mass,frame,particle', ({ frame, id, x }, row) => [row, 3, x, '', frame, `${id}.0`])],
    ['trackpy, indexed by frame', written('frame,x,frame,particle', ({ frame, id, x }) => [frame, x, frame, id])],
    ['an unnamed last column', written('frame,particle,x,', ({ frame, id, x }, row) => [frame, id, x, row])],
    ['TrackMate in a code page', Buffer.from(trackMate(1), 'latin1')],
    [
      'numpy',
      written('# t id x', ({ frame, id, x }) => [frame, id, x].map((value) => value.toExponential(18)).join(' ')),
    ],
    ['R', written('"","frame","particle","x"', ({ frame, id, x }, row) => [`"${row}"`, frame, id, x])],
    ['notes', written('note,frame,id,x', ({ frame, id, x }) => [id > 1 ? '#REF!' : '"a, ""b""\n# c"', frame, id, x])],
    ['gzip', gzipSync(clean)],
    ['a byte-order mark and CRLF', `\ufeff${clean.replaceAll('\n', '\r\n')}`],
    ['carriage returns alone', clean.replaceAll('\n', '\r')],
    ['UTF-16 with tabs', Buffer.from(`\ufeff${clean.replaceAll(',', '\t')}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(clean, 'utf16le').swap16()],
    ['semicolons and decimal commas', european],
    ['grouped thousands', european.replaceAll(';10', ';1.0')],
    ['quoted decimal commas', european.replace(/[^;\n]+/g, '"$&"').replaceAll(';', ',')],
    ['other names and case', clean.replace('frame,particle,x', 'Frame , Track ID , X (µm)')],
    ['a title and blank rows', `Run 3, x in µm\nsep=,\n\n${clean.replaceAll('\n', '\n,,\n\n')}`],
    ['no last line end', clean.trimEnd()],
  ])('%s', async (_, content) => {
    const { frames, warnings } = await read(content);
    expect([frames, warnings]).toEqual([cleanFrames, []]);
  });

  test.each([
    ['names', clean.replace('frame,particle,x', 'n,Bead,x'), { frame: 'n', id: 'bead' }],
    ['numbers', clean.replace('frame,particle,x', 'a title, of three, cells\na,b,c'), { frame: 1, id: 2, x: 3 }],
    ['numbers, with no header', clean.slice(17), { frame: 1, id: 2, x: 3 }],
    [
      'a name in a Cyrillic code page',
      Buffer.from(clean.replace('frame', '\xea\xe0\xe4\xf0'), 'latin1'),
      { frame: 'кадр' },
    ],
  ])('columns given by %s', async (_, content, columns) => {
    expect((await read(content, { columns })).frames).toEqual(cleanFrames);
  });

  test('any order of rows gives the same events', async () => {
    const rows = range(6).flatMap((frame) => [1, 2, 70].map((id) => [frame, id, 5 * Math.sin(id * frame)]));
    const { events } = await read(table(rows));
    const anyOrder = fc.shuffledSubarray(rows, { minLength: rows.length });
    await fc.assert(
      fc.asyncProperty(anyOrder, async (mixed) => {
        expect((await read(table(mixed))).events).toEqual(events);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test('a table that is read twice, as one of many', async () => {
    // The files share the memory for rows, so that each of 201 keeps about 10,000.
    const rows = range(120).flatMap((frame) => range(100).map((id) => [frame, id, id === 1 ? 2 * frame : id]));
    const large = table(rows);
    const withoutTracer = Object.fromEntries(range(200).map((file) => [file, table(['0,2,0', '1,2,1'])]));
    const measurements = { v: velocity(), rows: rate((event) => event.ids?.length === 100) };
    const { time, values } = await analysed({ ...withoutTracer, large }, { tracer: 1 }, measurements);
    expect([time, values]).toEqual([119, [2, 1]]);
  });
});

describe('times and lengths', () => {
  const times = async (content, options) => (await read(content, options)).frames.map(([time]) => time);

  test("the file's times come before dt, unless they are only the frame numbers or the frame is named", async () => {
    const { frames, warnings } = await read(trackMate(0.25), { dt: 5 });
    expect([frames[2][0], warnings]).toEqual([0.5, [expect.stringMatching(/"POSITION_T" holds times/)]]);
    expect(await times(trackMate(1), { dt: 5 })).toEqual([0, 5, 10]);
    expect(await times(trackMate(0.25), { dt: 5, columns: { frame: 'FRAME' } })).toEqual([0, 5, 10]);
  });

  test('the axis and the scale', async () => {
    const text = written('frame,id,x,y', ({ frame, id, x }) => [frame, id, 3, x]);
    const { shots, params } = await read(text, { axis: 'y', scale: 2 });
    expect([shots[1].x[0], shots[1].y[0], params.window]).toEqual([2005, 6, [2003, 2040.5]]);
  });
});

describe('what is left out is said', () => {
  test.each([
    [trackMate(1, 'ID9,9,,1,5,5,0,1,1\nID10,10,None,1,6,5,0,1,1\n'), /no track: 2 rows, from line 11/],
    [`${clean}1,3,\n2,3,NaN\n`, /without a position.*2 rows, from line 8/],
    [`${clean}3,1,1004.5\n3,2`, /cut short: its last frame, from line 8, was dropped/],
    [`${clean}3,1`, /cut short: its last row was dropped/],
  ])('case %#: $1', async (content, warning) => {
    const { frames, warnings } = await read(content);
    expect([frames, warnings]).toEqual([cleanFrames, [expect.stringMatching(warning)]]);
  });

  test('on a ring, a last frame that lacks particles', async () => {
    const { frames, warnings } = await read(`${clean}3,1,1004.5\n`, { length: 2000 });
    expect([frames, warnings]).toEqual([cleanFrames, [expect.stringMatching(/cut short: its last frame/)]]);
  });

  test('a last number that may be cut', async () => {
    expect((await read(clean.slice(0, -4))).warnings.join()).toMatch(/line 7 has no line end.* 1020,/);
  });
});

describe('refusals', () => {
  const either = 'frame\tid\tx\n0\t1\t1,250\n1\t1\t2,500\n';
  test.each([
    [either, /line 2: .*"1,250", whose comma may be a decimal mark or group thousands: give --decimal/],
    [either.replaceAll('\t', ';').replaceAll(',', '.'), /line 2: .*"1.250", whose point may be/],
    [`${european}3;1;1.004\n`, /line 8: .*"1.004", whose point may be/],
    [`${european}3;1;1004.5\n`, /line 8: .*"1004.5", with a decimal point, but/],
    [clean.replaceAll('.', ','), /line 2: this row has 4 cells.*decimal commas/],
    [`${clean}3,1\n4,1,5\n`, /line 8: this row has 2 cells/],
    [clean.replace('0,1,1001.5', '0;1;1001.5'), /line 2: this row has 1 cell/],
    [clean.replace('1001.5', '0x10'), /line 2: column "x" is "0x10", which is not a number/],
    [`${clean},1,5\n`, /line 8: column "frame" is ""/],
    [`${clean}3,1.5,5\n`, /line 8: particle is 1.5, but an id must be a whole number/],
    [`${clean}1,1,5\n`, /line 8: duplicate id 1: .* line 4; .*splits or merges.*--columns movie=/],
    [`${clean}3,1,"5\n4,1,6\n`, /line 8: a quotation mark opens here/],
    [
      written('frame,id,x (px),x (um)', ({ frame, id, x }) => [frame, id, x, x / 2]),
      /line 2: columns 3 .* and 4 could be/,
    ],
    [trackMate(0), /line 7: frame 1 is at time 0, but line 5 has frame 0 at time 0/],
    [clean.replace('particle', 'bead'), /line 1: .* no column for the particle's id; it has "frame", "bead", "x"/],
    ['frame,id,x\n', /no row with an id and a position/],
    ['PK\x03\x04...', /spreadsheet/],
  ])('case %#: $1', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  test('the decimal mark settles an ambiguous table', async () => {
    expect((await read(either, { decimal: 'comma' })).frames[0][1]).toEqual({ 1: 1.25 });
    expect((await read(either, { decimal: 'point' })).frames[0][1]).toEqual({ 1: 1250 });
  });
});
