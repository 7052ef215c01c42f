import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, vi } from 'vitest';
import { cli, scratchFolder, startCli, svgsIn } from '../../helpers.js';
import { chromiumPath, HOSTILE, useChromium } from './helpers.js';

const PIPELINE = `
import { definePipeline, density, histogram, rate, velocity } from 'tracerflow';
const name = ${JSON.stringify(HOSTILE)};
export default definePipeline({
  model: 'ssep2d',
  measurements: {
    velocity: velocity(),
    density: density(),
    [name]: rate((event) => event.kind === 'hop', { unit: name }),
    '=1+1': histogram((event) => event.y, { min: 0.5, max: 5.5, bins: 5, axis: name }),
  },
});`;

/** Runs in the page: the texts of its figures that are cut off, or that touch another. */
function misplacedTexts() {
  return [...document.querySelectorAll('svg')].flatMap((svg) => {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll('text')].map((text) => ({
      text: text.textContent,
      box: text.getBoundingClientRect(),
    }));
    const outside = ({ left, right, top, bottom }) =>
      left < frame.left || right > frame.right || top < frame.top || bottom > frame.bottom;
    const touch = (one, other) =>
      one !== other &&
      Math.min(one.right, other.right) - Math.max(one.left, other.left) > 1 &&
      Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top) > 1;
    return texts
      .filter(({ box }) => outside(box) || texts.some((other) => touch(box, other.box)))
      .map(({ text }) => text);
  });
}

describe.skipIf(!chromiumPath)('in Chromium', () => {
  const openPage = useChromium();

  function pipelineIn(folder) {
    writeFileSync(join(folder, 'pipeline.ts'), PIPELINE);
    return join(folder, 'pipeline.ts');
  }

  it('a report draws its plots, asks for nothing, and keeps names as text', async () => {
    const folder = scratchFolder();
    const out = join(folder, 'out');
    const { status, stderr } = cli(['run', pipelineIn(folder), '--time', '2000', '--seed', '1', '--out', out]);
    expect(status, stderr).toBe(0);
    const { page, complaints, requests } = await openPage();
    const report = pathToFileURL(join(out, 'report.html')).href;
    await page.goto(report);
    expect(await page.locator('figure svg').count()).toBe(4);
    expect(await page.locator('figure').first().locator('[aria-label=rect] rect:visible').count()).toBeGreaterThan(404);
    expect(await page.locator('td').allTextContents()).toContain(HOSTILE);
    expect(await page.locator('script, img').count()).toBe(0);
    expect(await page.evaluate(misplacedTexts)).toEqual([]);
    expect(requests).toEqual([report]);
    for (const name of svgsIn(out)) {
      await page.goto(pathToFileURL(join(out, 'figures', name)).href);
      expect(
        await page.evaluate(() => [
          document.documentElement.tagName,
          document.querySelectorAll('parsererror, script').length,
        ]),
      ).toEqual(['svg', 0]);
    }
    expect(complaints).toEqual([]);
  });

  it('the live page updates during a run, and keeps its last state after it', async () => {
    const { page, complaints, requests } = await openPage();
    const { child, output, done } = startCli([
      'run',
      pipelineIn(scratchFolder()),
      '--time',
      '1e9',
      '--warm-up',
      '10',
      '--live',
    ]);
    const url = await vi.waitUntil(() => output.stderr.match(/Live view: (\S+)\n/)?.[1], 90_000);
    await page.goto(url);
    await page.locator('#history svg').first().waitFor();
    await page.locator('canvas').waitFor();
    const look = () =>
      page.evaluate(() => [
        document.querySelector('canvas').toDataURL(),
        ...['#table', '#profiles'].map((part) => document.querySelector(part).innerHTML),
      ]);
    const before = await look();
    await vi.waitUntil(async () => (await look()).every((part, at) => part !== before[at]), {
      timeout: 90_000,
      interval: 300,
    });
    child.kill('SIGINT');
    await page.getByText('Stopped: time').waitFor();
    expect((await done).status).toBe(130);
    expect(await page.locator('#profiles').textContent()).toContain('theory (mean-field');
    expect(await page.locator('td').allTextContents()).toContain(HOSTILE);
    expect(await page.locator('main script, main img').count()).toBe(0);
    expect(requests.filter((request) => !request.startsWith(url))).toEqual([]);
    expect(complaints).toEqual([]);
  });
});
