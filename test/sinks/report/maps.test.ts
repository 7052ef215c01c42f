import { expect, test } from 'vitest';
import { runPage } from '../../../src/sinks/report/run-page.js';
import { figureSvg } from '../../../src/sinks/report/svg.js';
import { sweepPage } from '../../../src/sinks/report/sweep-page.js';
import { estimate, figuresIn, parseSvg, resultWith, siteProfile } from './helpers.js';

const mapOf = (density) => figuresIn(runPage(resultWith({ density })))[0];
const drawn = async (density) => parseSvg(await figureSvg(mapOf(density)));

test("a map is in the tracer's frame only if its rows count from the tracer's", () => {
  const density = siteProfile(9, 3, () => 0.5);
  expect(mapOf(density).title).toBe("Density in the tracer's frame");
  const { title, panels } = mapOf(density.map((bin) => ({ ...bin, y: bin.y + 2 })));
  expect([title, panels[0].y.label]).toEqual(['Density, by row and by distance from the tracer', 'row of the channel']);
});

test.each([
  [21, 21],
  [31, 21],
  [11, 31],
  [31, 7],
])('the cells of a %i × %i map are square', async (length, width) => {
  const svg = await drawn(siteProfile(length, width, (x) => x));
  // The colour bar is drawn first.
  const cell = [...svg.querySelectorAll('[aria-label=rect] rect')].at(-1);
  expect(cell.getAttribute('width') / cell.getAttribute('height')).toBeCloseTo(1, 1);
});

test('a long channel says by how much it is stretched across', async () => {
  const svg = await drawn(siteProfile(81, 5, (x) => x));
  const cell = [...svg.querySelectorAll('[aria-label=rect] rect')].at(-1);
  const labels = [...svg.querySelectorAll('text')].map(({ textContent }) => textContent);
  expect(labels.join(' ')).toContain(
    `stretched ×${Math.round(cell.getAttribute('height') / cell.getAttribute('width'))}`,
  );
});

test('hatching is white on dark cells, and dark on pale ones', async () => {
  const density = siteProfile(9, 3, (x, y) => (x === 1 && y === 0 ? 1 : 0.1));
  const hatching = async (isDoubted) => {
    const svg = await drawn(density.map((bin) => ({ ...bin, converged: !isDoubted(bin.value) })));
    return [...svg.querySelectorAll('[aria-label=line] path')].map((path) =>
      path.closest('[stroke]').getAttribute('stroke'),
    );
  };
  expect(await hatching((value) => value === 1)).toEqual(['white']);
  expect(await hatching((value) => value < 1)).toEqual(['#1f2933']);
});

test('the captions of a sweep speak of errors only where something was measured', () => {
  const measurements = { velocity: estimate(1), density: siteProfile(20, 1, () => 0.5) };
  const mentions = (rest) => {
    const points = [1, 2].map((p) => resultWith(measurements, { variables: { p }, ...rest }));
    return figuresIn(sweepPage({ points, varied: ['p'] })).map(({ caption }) => caption.includes('error'));
  };
  expect(mentions({})).toEqual([true, true]);
  expect(mentions({ seed: null, events: 0 })).toEqual([false, false]);
});
