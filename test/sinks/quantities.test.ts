import { describe, expect, it } from 'vitest';
import { quantitiesOf } from '../../src/sinks/quantities/quantities-of.js';
import { estimate, range, resultWith, siteProfile } from './report/helpers.js';

const rowsAt = (...places) => places.map((place) => ({ ...place, ...estimate(1) }));
const read = (value, rest) => quantitiesOf(resultWith({ mine: value }, rest))[0];

describe('a quantity', () => {
  it.each([
    [{ shape: 'scalar' }, estimate(1)],
    [{ shape: 'number', estimate: { value: 3, error: 0 } }, 3],
    [{ shape: 'profile' }, siteProfile(9, 1, () => 1)],
    [{ shape: 'map' }, siteProfile(9, 3, () => 1)],
    [{ shape: 'series', against: 'lag', groupedBy: ['particle'], x: { log: true } }, rowsAt({ particle: 0, lag: 1 })],
    [{ shape: 'series', against: 'lambda', groupedBy: ['x'] }, rowsAt({ x: 1, lambda: 2 })],
    [{ shape: 'series', against: 'x', groupedBy: ['time'] }, rowsAt({ time: 1, x: 2 })],
    [{ shape: 'columns', against: 'time', columns: ['x'], part: 'replica' }, [{ replica: 0, x: 1, time: 2 }]],
    [{ shape: 'list' }, Float64Array.of(1, 2)],
    [{ shape: 'plain' }, range(3, String)],
  ])('is read as %j', (expected, value) => {
    expect(read(value)).toMatchObject(expected);
  });

  it("has an ensemble's shapes only in an ensemble", () => {
    const shapes = (rest) => [{ order: 2 }, { x: 1 }].map((place) => read(rowsAt({ time: 1, ...place }), rest).shape);
    expect(shapes({ times: [1] })).toEqual(['cumulants', 'profilesByTime']);
    expect(shapes({})).toEqual(['series', 'series']);
  });

  it('is on sites if its caption says so, and not as a histogram', () => {
    const along = (axis) => read(rowsAt({ x: 1 }), { captions: { mine: { axis } } });
    expect(along('x, sites ahead of the tracer')).toMatchObject({ onSites: true, x: { unit: 'sites' } });
    expect(along('value')).toMatchObject({ onSites: false, x: { label: 'value' } });
  });
});
