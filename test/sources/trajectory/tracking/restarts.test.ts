import { describe, expect, test } from 'vitest';
import { density } from '../../../../src/operators/density.js';
import { overtakeRate } from '../../../../src/operators/disks/overtake-rate.js';
import { diffusion } from '../../../../src/operators/tracer/diffusion.js';
import { velocity } from '../../../../src/operators/tracer/velocity.js';
import { analysed, dumpOf, near, read, truthOf, walk, wrap } from '../helpers.js';

const tracer = 1;
const moved = (frames, change) =>
  frames.map((spots, frame) => spots.map((spot) => ({ ...spot, x: spot.x + change(spot, frame) })));
const all = { v: velocity(), passes: overtakeRate(), d: diffusion(), density: density({ bins: 4 }) };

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

test("processors' files that were joined with cat are no restart", async () => {
  const frames = walk();
  const halves = (some, from) =>
    [0, 2].map((first) =>
      dumpOf(
        some.map((spots) => spots.slice(first, first + 2)),
        { from },
      ),
    );
  for (const parts of [halves(frames), frames.flatMap((spots, step) => halves([spots], step))])
    await expect(read(parts.join(''))).rejects.toThrow(/step 0 comes again with other atoms.*several processors/);
});
