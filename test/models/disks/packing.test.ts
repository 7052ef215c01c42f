import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loosestPacking } from '../../../src/models/disks/packing.js';
import { disksModel } from '../../../src/models/disks.js';

describe('the starting arrangement', () => {
  it('keeps the spacing that it promises, between the walls and in order of x', () => {
    const tenths = (min, max) => fc.integer({ min, max }).map((value) => value / 10);
    const boxes = fc.record({ length: tenths(21, 300), width: tenths(11, 70), count: fc.integer({ min: 1, max: 40 }) });
    fc.assert(
      fc.property(boxes, (box) => {
        const { spacing, place } = loosestPacking(box);
        fc.pre(spacing >= 1);
        const centres = Array.from({ length: box.count }, (_, id) => place(id));
        const distances = centres.flatMap(([x, y], id) =>
          centres.slice(0, id).map(([u, v]) => Math.hypot(Math.min(x - u, box.length - x + u), y - v)),
        );
        expect(Math.min(...distances)).toBeGreaterThan(spacing - 1e-12);
        expect(Math.max(...centres.map(([, y]) => Math.abs(y)))).toBeLessThanOrEqual((box.width - 1) / 2);
        expect(centres.every(([x], id) => x >= (centres[id - 1]?.[0] ?? 0) && x < box.length)).toBe(true);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it.each([10, 11])('comes within 0.3 percent of the closest packing of %s disks in a narrow channel', (count) => {
    const step = Math.sqrt(1 - 0.6 ** 2);
    const closest = count % 2 === 0 ? count * step : (count - 1) * step + 1;
    const parse = (length) => () => disksModel.parse({ length, width: 1.6, particles: count - 1 });
    expect(parse(closest * 1.003)).not.toThrow();
    expect(parse(closest)).toThrow(/do not fit/);
  });
});
