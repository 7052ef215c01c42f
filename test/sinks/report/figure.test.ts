import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { scaleOf } from '../../../src/sinks/report/figure/axes.js';
import { thinPoints, tilesOf } from '../../../src/sinks/report/figure/thin.js';
import { figureSvg } from '../../../src/sinks/report/svg.js';
import { parseSvg, range, textsIn } from './helpers.js';

const figureOf = (series, x = {}, y = {}) => ({
  name: 'figure',
  title: 'Title',
  x: { label: 'along', unit: 'sites', ...x },
  panels: [{ y: { label: 'ρ_{W}', ...y }, series, height: 200 }],
});

describe('a figure', () => {
  it('puts a point and its error bar where the axes say', async () => {
    const points = [{ x: 10, value: 0.25, error: 0.1 }];
    const svg = parseSvg(
      await figureSvg(figureOf([{ role: 'simulation', points }], { log: true, domain: [1, 100] }, { domain: [0, 1] })),
    );
    const width = Number(svg.querySelector('[aria-label=frame]').getAttribute('width'));
    const numbers = (element, names) => names.map((name) => Number(element.getAttribute(name)));
    const [x, y] = numbers(svg.querySelector('circle'), ['cx', 'cy']);
    expect(x).toBeCloseTo(width / 2, 1);
    expect(y).toBeCloseTo(150, 1);
    const ends = numbers(svg.querySelector('[aria-label=rule] line'), ['y1', 'y2']);
    expect(ends.map(Math.round).sort()).toEqual([130, 170]);
  });

  it('names its axes, groups and styles inside the SVG', async () => {
    const points = range(3, (x) => ({ x, value: x }));
    const series = ['y = 0', 'y = 1'].flatMap((group) => [
      { role: 'simulation', group, points },
      { role: 'theory', label: 'theory 1', group, points },
    ]);
    const texts = textsIn(await figureSvg(figureOf(series)));
    expect(texts.slice(0, 5)).toEqual(['Title', 'y = 0', 'y = 1', 'simulation', 'theory 1']);
    expect(texts).toEqual(expect.arrayContaining(['along (sites)', 'ρW\u200B']));
  });

  it('draws what is not converged hollow, and says so only then', async () => {
    const draw = (converged) =>
      figureSvg(
        figureOf([{ role: 'simulation', points: range(3, (x) => ({ x, value: x, converged: converged || x > 0 })) }]),
      );
    const hollow = (svg) => parseSvg(svg).querySelectorAll('g[fill=white] circle').length;
    const [doubted, sure] = [await draw(false), await draw(true)];
    expect([hollow(doubted), hollow(sure)]).toEqual([1, 0]);
    expect(doubted).toContain('not converged');
    expect(sure).not.toContain('not converged');
  });

  it('draws any numbers without a NaN in its markup', async () => {
    const number = fc.oneof(fc.double({ min: -1e30, max: 1e30 }), fc.constantFrom(0, 1, NaN, Infinity));
    const point = fc.record({
      x: fc.double({ min: -1e9, max: 1e9, noNaN: true }),
      value: number,
      error: fc.option(fc.double({ min: 0, max: 1e9, noNaN: true })),
      converged: fc.boolean(),
    });
    const series = fc.record({
      role: fc.constantFrom('simulation', 'theory', 'printed'),
      draw: fc.constantFrom('points', 'band', 'line', 'steps'),
      points: fc.array(point, { maxLength: 5 }),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(series, { maxLength: 3 }), fc.boolean(), fc.boolean(), async (all, logX, logY) => {
        expect(await figureSvg(figureOf(all, { log: logX }, { log: logY }))).not.toMatch(/NaN|Infinity|undefined/);
      }),
      { seed: 1, numRuns: 150 },
    );
  });
});

describe('ticks', () => {
  it('are in view, and their labels say their values', () => {
    const read = (label) =>
      Number(
        label
          .replaceAll('−', '-')
          .replace(/^10\^/, '1×10^')
          .replace(/×10\^\{(.*)\}/, 'e$1'),
      );
    fc.assert(
      fc.property(
        fc.integer({ min: -999, max: 999 }),
        fc.integer({ min: 1, max: 1e5 }),
        fc.integer({ min: -12, max: 9 }),
        fc.boolean(),
        (from, span, power, log) => {
          const low = (log ? Math.abs(from) + 1 : from) * 10 ** power;
          const { domain, ticks, format } = scaleOf({ label: '', log }, [low, low + span * 10 ** power], 4, 0.05);
          const slack = 1e-6 * (domain[1] - domain[0]);
          expect(ticks.length).toBeGreaterThanOrEqual(2);
          for (const tick of ticks) {
            expect(tick >= domain[0] - slack && tick <= domain[1] + slack).toBe(true);
            expect(Math.abs(read(format(tick)) - tick)).toBeLessThanOrEqual(slack);
          }
        },
      ),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe('large data', () => {
  it('keep a spike and a dip of one site, and a break', () => {
    const points = range(100_000, (x) => ({ x, value: { 31415: 9, 31416: -9, 70000: NaN }[x] ?? Math.sin(x) }));
    const kept = thinPoints(points, scaleOf({ label: '' }, [0, 99_999], 5, 0));
    expect(kept.length).toBeLessThan(1300);
    expect(kept).toEqual(expect.arrayContaining([points[31415], points[31416], points[70000]]));
    expect(kept).toEqual(kept.toSorted((one, other) => one.x - other.x));
  });

  it('keep their mass in a heat map', () => {
    const cells = range(300 * 101, (at) => ({ x: at % 300, y: Math.floor(at / 300), value: (at * at) % 7 }));
    const tiles = tilesOf({ cells, scale: { label: '' } });
    const mass = tiles.reduce((sum, { x1, x2, y1, y2, value }) => sum + (x2 - x1) * (y2 - y1) * value, 0);
    expect(tiles.length).toBeLessThanOrEqual(5000);
    expect(mass).toBeCloseTo(
      cells.reduce((sum, { value }) => sum + value, 0),
      6,
    );
  });
});
