import { describe, expect, test } from 'vitest';
import { density } from '../../../../src/operators/density.js';
import { analysed, near, read, table, tableOf, truthOf, walk } from '../helpers.js';

const frames = walk();
const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe('a bath track that splits', () => {
  // The branch at 3 is passed, and the trunk at 9 is not. Their rows change places from frame to frame.
  const rows = [0, 1, 2, 3, 4, 5].flatMap((frame) => {
    const spots = frame === 0 || frame === 5 ? [9] : frame % 2 ? [3, 9] : [9, 3];
    return [[frame, 1, frame + 0.5], ...spots.map((x) => [frame, 2, x])];
  });

  test('counts each spot, and follows each branch', async () => {
    const { overtakes, frames: told, warnings } = await read(table(rows), { length: 20, window: [0, 10] });
    expect(told.map(([, x]) => x[2])).toEqual([9, 9, 9, 9, 9, 9]);
    expect([overtakes.map(({ time }) => time), warnings]).toEqual([[2.5], saying(/track 2 has 2 spots .*\(4 cases/)]);
    const { values } = await analysed(table(rows), { tracer: 1, length: 10 }, { density: density({ bins: 1 }) });
    expect(values).toEqual(near([(1 + 4 / 5) / 10]));
  });

  test('a row that is there twice counts once', async () => {
    const text = tableOf(frames);
    const twice = text + text.split('\n').slice(1, 9).join('\n').concat('\n');
    expect(await analysed(twice, { tracer: 1 })).toMatchObject({
      values: near(truthOf(frames)),
      warnings: saying(/repeat another row: 8 rows/),
    });
  });
});
