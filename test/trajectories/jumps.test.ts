import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { density } from '../../src/operators/density.js';
import { diffusion } from '../../src/operators/diffusion.js';
import { overtakeRate } from '../../src/operators/disks/overtake-rate.js';
import { velocity } from '../../src/operators/velocity.js';
import { analysed, dumpOf, near, read, tableOf, truthOf, walk, wrap } from './helpers.js';

const tracer = 1;
const moved = (frames, change) =>
  frames.map((spots, frame) => spots.map((spot) => ({ ...spot, x: spot.x + change(spot, frame) })));
const all = { v: velocity(), passes: overtakeRate(), d: diffusion(), density: density({ bins: 4 }) };

describe('jumps of whole periods', () => {
  const image = (x) => Math.floor(x / 40);
  const styles = {
    'id xu': ({ id, x }) => [id, x],
    'zsu id': ({ id, x }) => [x / 40, id],
    'id y iy': ({ id, x }) => [id, wrap(x, 40), image(x)],
    'iz zs id': ({ id, x }) => [image(x), wrap(x, 40) / 40, id],
  };
  const written = (frames, columns) =>
    dumpOf(frames, { columns, cells: styles[columns], box: 'pp pp pp\n0 40\n0 40\n0 40' });

  test.each(Object.keys(styles).flatMap((columns) => [0.5, -7, 50].map((drift) => [columns, drift])))(
    'flags that roll over, in %s at a drift of %d',
    async (columns, drift) => {
      // The bath is carried along, and everyone is near the last image.
      const frames = moved(walk({ drift: drift / 2 }), (_, frame) => Math.sign(drift) * 20_460 + (frame * drift) / 2);
      const rolled = moved(frames, ({ x }) => -40_960 * Math.floor((x + 20_480) / 40_960));
      const { values, warnings } = await analysed(written(rolled, columns), { tracer, axis: /[xyz]/.exec(columns)[0] });
      expect([values, warnings]).toEqual([near(truthOf(frames, 40)), [expect.stringMatching(/flags roll over/)]]);
    },
  );

  test('any jumps of anyone, at any frame, change nothing', async () => {
    const frames = walk({ drift: -0.5 });
    const { values } = await analysed(dumpOf(frames), { tracer }, all);
    const laps = fc.oneof(fc.integer({ min: -3000, max: 3000 }), fc.constantFrom(1, -1, 2 ** 21)).filter(Boolean);
    const jumps = fc.uniqueArray(
      fc.record({ who: fc.integer({ min: 1, max: 4 }), from: fc.integer({ min: 1, max: 59 }), laps }),
      { minLength: 1, maxLength: 3, selector: ({ from }) => from },
    );
    await fc.assert(
      fc.asyncProperty(jumps, fc.boolean(), async (list, asTable) => {
        const jumpy = moved(
          frames,
          ({ id }, frame) =>
            400 +
            list.reduce((sum, { who, from, laps }) => sum + (id === who && frame >= from ? 40 * laps : 0), 0) +
            400 * id,
        );
        const result = await analysed(asTable ? tableOf(jumpy) : dumpOf(jumpy), { tracer, length: 40 }, all);
        expect(result.values).toEqual(near(values, 6));
        expect(result.warnings.join()).toMatch(/undid/);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test('a roll-over is undone between two frames alone', async () => {
    const { values } = await analysed(dumpOf([[{ id: 1, x: 20_470, y: 0 }], [{ id: 1, x: -20_400, y: 0 }]]), {
      tracer,
    });
    expect(values[0]).toBe(90);
  });

  test('steps of several periods are motion where they are usual', async () => {
    const frames = walk({ drift: 90, noise: 30, frames: 300 });
    expect(await analysed(dumpOf(frames), { tracer })).toMatchObject({
      values: near(truthOf(frames, 40)),
      warnings: [],
    });
  });
});

describe('other steps far outside the usual', () => {
  const frames = walk();
  test.each([
    [
      'the tracer, for good',
      dumpOf(moved(frames, ({ id }, frame) => (id === 1 && frame >= 30 ? 9 : 0))),
      /tracer 1 moves by 9\.\d+ at step 30, in the frame on line 391/,
    ],
    [
      'the tracer, at its first step',
      dumpOf(moved(frames, ({ id }, frame) => (id === 1 && frame >= 1 ? -53 : 0))),
      /tracer 1 moves by -52\.\d+ at step 1,/,
    ],
    [
      'a bath atom',
      dumpOf(moved(frames, ({ id }, frame) => (id === 3 && frame >= 59 ? 15 : 0))),
      /particle 3 moves by 1[45]\S* at step 59/,
    ],
    [
      'one row of a table',
      tableOf(moved(frames, ({ id }, frame) => (id === 1 && frame === 20 ? 8 : 0))),
      /tracer 1 moves by 8\.\d+ at frame 20, on line 82.*2 such steps/,
    ],
    ['a spot by itself', `${tableOf(frames)}7,99,5000,0\n`, /position 5000 on line 242 is far from the others/],
  ])('%s', async (_, content, warning) => {
    expect((await analysed(content, { tracer })).warnings).toEqual([expect.stringMatching(warning)]);
  });
});

describe('a restart that takes another course', () => {
  /** The first run goes on to `killed`, and the second from its frame 20. */
  function courses(killed, options) {
    const first = walk({ frames: killed + 1, drift: 0.2 });
    const fresh = walk({ seed: 2, frames: killed + 20 });
    const second = moved(fresh, ({ id }) => first[20][id - 1].x - fresh[0][id - 1].x);
    return { first, second, text: dumpOf(first, options) + dumpOf(second, { ...options, from: 20 }) };
  }
  const wrapped = { columns: 'id x y', cells: ({ id, x, y }) => [id, wrap(x, 40), y] };

  test.each([{}, wrapped])('is read as if the first had never gone on: %j', async (options) => {
    const { first, second, text } = courses(50, options);
    const { values } = await analysed(dumpOf([...first.slice(0, 20), ...second]), { tracer }, all);
    const result = await analysed(text, { tracer }, all);
    expect(result.values).toEqual(near(values));
    expect(result.warnings[1]).toMatch(/differ .* from step 20 .* abandoned ones dropped/);
  });

  test.each([{}, wrapped])(
    'from too far back for that, adds the two courses without the splice: %j',
    async (options) => {
      const { first, second, text } = courses(4000, options);
      const parts = [first, second.slice(3980)].map((frames) =>
        truthOf(frames, 40).map((rate) => rate * (frames.length - 1)),
      );
      const { values, warnings } = await analysed(text, { tracer });
      expect(values).toEqual(near([0, 1].map((at) => (parts[0][at] + parts[1][at]) / 4039)));
      expect(warnings).toEqual([
        expect.stringMatching(/dropped 3981 frames/),
        expect.stringMatching(/not taken as motion/),
      ]);
    },
  );

  test('atoms that are displaced between two runs have not travelled', async () => {
    const frames = walk();
    const later = moved(frames.slice(30), ({ id }) => (id === 1 ? 13 : 0));
    const { frames: told } = await read(dumpOf(frames.slice(0, 31)) + dumpOf(later, { from: 30 }));
    expect(told.map(([, x]) => x[1])).toEqual(near(frames.map(([{ x }]) => x)));
  });
});
