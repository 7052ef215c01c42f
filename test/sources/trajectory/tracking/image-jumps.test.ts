import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { density } from '../../../../src/operators/density.js';
import { overtakeRate } from '../../../../src/operators/disks/overtake-rate.js';
import { diffusion } from '../../../../src/operators/tracer/diffusion.js';
import { velocity } from '../../../../src/operators/tracer/velocity.js';
import { analysed, dumpOf, near, tableOf, truthOf, walk, wrap } from '../helpers.js';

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
