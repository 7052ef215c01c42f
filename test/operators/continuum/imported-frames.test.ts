import { lastValueFrom, map, toArray } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { derive } from '../../../src/operators/compose/derive.js';
import { given } from '../../../src/operators/compose/given.js';
import { windowed } from '../../../src/operators/compose/windowed.js';
import { timeAverage } from '../../../src/operators/custom/time-average.js';
import { density } from '../../../src/operators/density.js';
import { overtakeRate } from '../../../src/operators/disks/overtake-rate.js';
import { measure } from '../../../src/operators/measure.js';
import { diffusion } from '../../../src/operators/tracer/diffusion.js';
import { velocity } from '../../../src/operators/tracer/velocity.js';
import { disks } from '../../../src/sources/disks.js';
import { trajectory } from '../../../src/sources/trajectory.js';
import { expectAgreement } from '../../helpers.js';
import { analysed, measured, randomFrom, range, read, saved, table, wrap } from '../../sources/trajectory/helpers.js';

const values = (profile) => profile.map(({ value }) => value);
const near = (numbers) => numbers.map((value) => expect.closeTo(value, 10));

test.each(['wrapped', 'unwrapped'])(
  "frames of disks, written %s as CSV, give the live run's numbers",
  async (style) => {
    const run = disks({ length: 30, width: 2.6, particles: 9, force: 2, frameInterval: 1 }, { seed: 1, time: 1000 });
    const measurements = { density: density({ bins: 12 }), v: velocity(), passes: overtakeRate() };
    const live = (await lastValueFrom(run.pipe(measure(measurements)))).measurements;
    const rows = (await lastValueFrom(run.pipe(toArray()))).flatMap(({ time, configuration, ...event }) => {
      const { ids = [], x } = configuration ?? event;
      return [...ids].map((id, row) => [time, id, style === 'wrapped' ? wrap(x[row], 30) : x[row]]);
    });
    const imported = await measured(table(rows, 'time,id,x'), { tracer: 0, length: 30 }, measurements);
    expect(values(imported.density)).toEqual(near(values(live.density)));
    expect(live.passes.value).toBeGreaterThan(0.02);
    expect(values([imported.v, imported.passes])).toEqual(near(values([live.v, live.passes])));
  },
);

describe('weights', () => {
  const inFront = timeAverage((state) => state.offset(1) > 0);
  const both = { density: density({ bins: 2 }), inFront, v: velocity() };
  /** The tracer moves at 1/64. The other is behind it up to frame 10, and ahead of it afterwards. */
  const pair = (frames) =>
    frames.flatMap((frame) => [
      [frame, 1, frame / 64],
      [frame, 2, frame / 64 + (frame > 10 ? 1 : -1)],
    ]);
  const theJump = expect.stringMatching(/particle 2 moves by 2.02 at \w+ 11, on line 25/);

  test('each frame stands for half of the time to its neighbours', async () => {
    const result = await measured(table(pair([...range(11), 30, 50])), { length: 10 }, both);
    expect(values([...result.density, result.inFront, result.v])).toEqual(near([0.4 / 5, 0.6 / 5, 0.6, 1 / 64]));
  });

  test('frames without the tracer count for nothing', async () => {
    const rows = pair(range(21)).filter(([frame, id]) => id === 2 || frame < 12 || frame > 16);
    const result = await measured(table(rows), { length: 10 }, both);
    expect(values([...result.density, result.inFront, result.v])).toEqual(near([0.7 / 5, 0.3 / 5, 0.3, 1 / 64]));
  });

  test('a hole in the recording is not given to the frames beside it', async () => {
    const text = table(pair([...range(14), 200, 201]));
    const result = await measured(text, { length: 10 }, both);
    expect(values([...result.density, result.inFront, result.v])).toEqual(near([0.7 / 5, 0.3 / 5, 0.3, 1 / 64]));
    expect((await read(text, { length: 100 })).warnings).toEqual([
      expect.stringMatching(/1 hole, from frame 13 to 200/),
      theJump,
    ]);
  });

  test('one interval that outweighs the rest draws a warning', async () => {
    const { warnings } = await read(table(pair([...range(50), 200]), 't,id,x'), { length: 100 });
    expect(warnings).toEqual([theJump, expect.stringMatching(/line 102 is 76% of the time/)]);
  });

  test('a gap in a track on a ring goes to where the particle was lost and found', async () => {
    const rows = pair(range(21)).filter(([frame, id]) => id === 1 || frame < 10 || frame > 15);
    const result = await measured(table(rows), { length: 10 }, { density: density({ bins: 2 }) });
    expect(values(result.density)).toEqual(near([12.5 / 20 / 5, 7.5 / 20 / 5]));
  });
});

describe("a camera's window", () => {
  test('each bin is divided by its time in view', async () => {
    // The tracer is at 1 and then at 3 in a window from 0 to 4, with a particle at 3.5. The bins are 2 wide.
    const text = table(['0,1,1', '0,2,3.5', '1,1,3', '1,2,3.5']);
    const { profile } = await measured(text, { window: [0, 4] }, { profile: density({ bins: 4 }) });
    expect(profile.map(({ x }) => x)).toEqual([-3, -1, 1, 3]);
    expect(values(profile)).toEqual(near([0, 0, 1 / 3, 1]));
  });

  test('a bin seen in one frame has no error bar', async () => {
    const rows = range(100).flatMap((frame) => [
      [frame, 1, frame === 50 ? 1 : 2],
      [frame, 2, 3.5],
    ]);
    const { profile } = await measured(table(rows), { window: [0, 4] }, { profile: density({ bins: 4 }) });
    expect(profile.at(-1)).toMatchObject({ x: 3, value: 1, error: null, converged: false });
  });

  /** An ideal gas of density 1/2 on a ring of 60, seen from 0 to 20, with a tracer swinging through the view. */
  function film(lost) {
    const random = randomFrom(3);
    const x = range(30).map(() => 60 * random());
    return range(6000).flatMap((frame) => {
      for (const id of range(30)) x[id] = wrap(x[id] + 2 * random() - 1, 60);
      const isSeen = (place) => place <= 20 && (random() > lost || place < 3 || place > 17);
      const bath = x.flatMap((place, id) => (isSeen(place) ? [[frame, id + 2, place.toFixed(3)]] : []));
      return [[frame, 1, 10 + 4 * Math.sin(frame / 20)], ...bath];
    });
  }

  test('an ideal gas is flat, and particles lost by the tracking are not missed', async () => {
    const rows = film(0);
    const [whole, gappy] = await Promise.all(
      [rows, film(0.3)].map((some) => measured(table(some), { window: [0, 20] }, { profile: density({ bins: 10 }) })),
    );
    // The mean number in view is slow to settle, so the gas's own is used in place of 1/2.
    const mean = (rows.length / 6000 - 1) / 20;
    expect(whole.profile.map(({ x }) => x)).toEqual([-14, -10, -6, -2, 2, 6, 10, 14]);
    for (const [at, bin] of whole.profile.entries()) {
      expectAgreement(bin, mean, { maxError: 0.08 });
      expect(Math.abs(gappy.profile[at].value / bin.value - 1)).toBeLessThan(0.03);
    }
  });

  test('the density does not depend on how the events are cut into batches', async () => {
    const source = trajectory(saved(table(film(0.3))), { tracer: 1 });
    const repacked = source.pipe(map((event) => event));
    expect(await lastValueFrom(repacked.pipe(density()))).toEqual(await lastValueFrom(source.pipe(density())));
  });
});

test('a drifting random walk with uneven frames has its velocity and diffusion constant', async () => {
  const random = randomFrom(1);
  let [time, x] = [0, 0];
  const rows = range(20_000).map(() => {
    const interval = random() < 0.5 ? 0.25 : 2;
    time += interval;
    x += 0.4 * interval + Math.sqrt(2 * 0.3 * interval) * (random() < 0.5 ? 1 : -1);
    return [time, 1, wrap(x, 25)];
  });
  const result = await measured(table(rows, 't,id,x'), { length: 25 }, { v: velocity(), d: diffusion() });
  expectAgreement(result.v, 0.4, { maxError: 0.008 });
  expectAgreement(result.d, 0.3, { maxError: 0.04 });
});

test('the density says how much of it was filled in, and that can be turned off', async () => {
  // Of four bath particles in 40 intervals, one is missed in 10 frames: 150 sightings, and 10 filled in.
  const rows = range(41).flatMap((frame) => range(5).map((id) => [frame, id, 2 * id + 0.01 * frame]));
  const text = table(rows.filter(([frame, id]) => id !== 3 || frame % 4 !== 2));
  for (const content of [text, { a: text, b: text }]) {
    const [filled, plain] = await Promise.all(
      [true, false].map((fillGaps) =>
        analysed(content, { tracer: 0, length: 10, fillGaps }, { density: density({ bins: 1 }) }),
      ),
    );
    expect(filled).toMatchObject({
      values: near([0.4]),
      notices: [expect.stringMatching(/^density: .* by 6.7%.*--no-fill-gaps/)],
    });
    expect([plain.values, plain.notices]).toEqual([near([0.375]), undefined]);
    const whole = density({ bins: 1 });
    const nested = {
      given: given(() => true, whole),
      derive: derive({ v: velocity(), n: whole }, ({ n }) => n[0].value),
      windowed: windowed({ span: 20 }, whole),
    };
    const { notices } = await analysed(content, { tracer: 0, length: 10 }, nested);
    for (const name in nested) expect(notices).toContainEqual(expect.stringMatching(`${name}.*: .* by 6.7%`));
  }
});
