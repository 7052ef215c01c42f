import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { formatEstimate } from '../../src/sinks/format.js';
import { cli, cliJson, inRepository, scratchFolder } from '../helpers.js';
import { chromiumPath, HOSTILE, textsIn, useChromium } from '../sinks/report/helpers.js';
import { numbers } from './program.js';

describe.skipIf(!chromiumPath)('in Chromium', () => {
  const openPage = useChromium();

  it("a bundle needs no set-up, and gives Node's numbers on a page and in a worker", async () => {
    const project = scratchFolder();
    mkdirSync(join(project, 'node_modules'));
    symlinkSync(inRepository(''), join(project, 'node_modules/tracerflow'));
    symlinkSync(inRepository('node_modules/rxjs'), join(project, 'node_modules/rxjs'));
    const stdin = { contents: readFileSync(inRepository('test/lab/program.js'), 'utf8'), resolveDir: project };
    const { outputFiles, warnings } = buildSync({ stdin, bundle: true, globalName: 'program', write: false });
    expect(warnings).toEqual([]);
    const script = outputFiles[0].text;
    const { page, complaints } = await openPage();
    await page.addScriptTag({ content: script });
    const inWorker = (text) =>
      new Promise((resolve, reject) => {
        const worker = new Worker(URL.createObjectURL(new Blob([text, ';program.numbers().then(postMessage)'])));
        Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: ({ message }) => reject(message) });
      });
    const node = await numbers();
    expect(Math.min(...node.exact.map(({ events }) => events))).toBeGreaterThan(3000);
    for (const found of [await page.evaluate('program.numbers()'), await page.evaluate(inWorker, script)])
      expect(found).toEqual({ ...node, close: node.close.map((value) => expect.closeTo(value, 12)) });
    expect(await page.evaluate('program.refusal()')).toMatch(/^replay needs Node\.js/);
    expect(complaints).toEqual([]);
  });

  async function openLab(fragment) {
    const path = join(scratchFolder(), 'lab.html');
    expect(cli(['lab', '--out', path]).stdout).toContain(pathToFileURL(path).href);
    const opened = await openPage({ viewport: { width: 390, height: 800 }, reducedMotion: 'reduce' });
    await opened.page.goto(pathToFileURL(path).href + fragment);
    return { ...opened, address: pathToFileURL(path).href };
  }

  async function saved(page, name) {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name }).first().press('Enter'),
    ]);
    return readFileSync(await download.path(), 'utf8');
  }

  /** Runs the command that the page offers, and finds its velocity in the page's table and in its CSV. */
  async function expectCommandAgrees(page) {
    const { measurements, theory } = cliJson((await page.textContent('#command')).split(' ').slice(1));
    const { value, error, converged } = measurements.velocity;
    await page
      .getByRole('cell', { name: formatEstimate({ value, error }) })
      .first()
      .waitFor();
    const row = (await saved(page, 'Save CSV'))
      .split('\n')
      .find((line) => line.startsWith('velocity,'))
      .split(',')
      .slice(-4);
    expect(row.map((cell) => JSON.parse(cell))).toEqual([
      expect.closeTo(value, 12),
      expect.closeTo(error, 12),
      converged,
      expect.closeTo(theory.measurements.velocity.value, 12),
    ]);
  }

  it('the lab starts by itself, and where it is stopped its command gives the same numbers', async () => {
    const { page, complaints, requests, address } = await openLab('#length=21&particles=40');
    await page.locator('#csv:enabled').press('Shift+Tab');
    await page.locator('#stop').press('Enter');
    await page.getByText('Stopped: time').waitFor();
    await page.locator('canvas').waitFor();
    await expectCommandAgrees(page);
    expect(textsIn(await saved(page, /SVG: Density, row by row/))).toContain('simulation');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    expect(requests.filter((url) => !url.startsWith('blob:'))).toEqual([address]);
    expect(complaints).toEqual([]);
  });

  it('the lab runs the rules that are typed, keeps them in its link, and shows any other text as text', async () => {
    const { page, complaints, address } = await openLab('#preset=rules&length=21&counts=T+1,o+9&time=300&seed=1');
    const legendIs = (text) => page.locator('#legend', { hasText: text }).waitFor();
    await legendIs('Ttracerobathsbath');
    await page.getByText('Parameters', { exact: true }).click();
    const apply = async (rules) => {
      await page.getByLabel('rules', { exact: true }).fill(rules);
      await page.getByRole('button', { name: 'Apply the rules' }).click();
    };
    await apply('T. -> .T: 1\nTo. -> .To: 1');
    await page.getByRole('alert').getByText("line 2: the rule 'To. -> .To' is a push").waitFor();
    expect(await page.getAttribute('[name=rules]', 'aria-invalid')).toBe('true');
    const rules = `# ${HOSTILE}\nT. -> .T: 1\nT -> U: 1\nU -> T: 1`;
    await apply(rules);
    await legendIs('TtracerUtraceroobstacle');
    await page.reload();
    await legendIs('TtracerUtraceroobstacle');
    expect(await page.inputValue('[name=rules]')).toBe(rules);

    await page.goto(`${address}#${new URLSearchParams({ preset: 'rules', rules: `T. -> .T: ${HOSTILE.repeat(9)}` })}`);
    await page.getByRole('alert').getByText(HOSTILE.slice(0, 30)).waitFor();
    expect(await page.locator('body script, img, main:visible').count()).toBe(0);
    expect(await page.evaluate(() => [globalThis.hacked, document.documentElement.scrollWidth])).toEqual([
      undefined,
      390,
    ]);
    expect(complaints).toEqual([]);
  });

  it("the lab shows the density, hides an unused parameter, and has room for the disks' theory", async () => {
    const { page, address } = await openLab('#model=ssep1d&length=21&particles=5&pSwap=1&qSwap=1&time=10');
    await page.setViewportSize({ width: 1300, height: 900 });
    await page.getByText('Parameters', { exact: true }).click();
    expect(await page.textContent('#filling')).toBe('bath density 0.25 per site');
    expect([await page.isVisible('[name=p]'), await page.isVisible('[name=epsilon]')]).toEqual([true, false]);
    await page.goto(`${address}#model=disks&width=1.9&time=300&seed=1`);
    await page.getByText('Finished: time 300').waitFor();
    await page.getByRole('cell', { name: 'lattice time' }).first().waitFor();
    await page.getByRole('columnheader', { name: 'Theory' }).waitFor();
    expect(await page.locator('.table').evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
  });

  it('the lab follows the keyboard, refuses as the model does, and is restored from its link', async () => {
    const { page, complaints, address } = await openLab('#model=ssep1d&length=40&particles=10&time=3000&seed=5');
    const finished = async (words) => {
      await page.locator('#params', { hasText: words }).waitFor({ state: 'attached' });
      await page.getByText('Finished: time 3000').waitFor();
    };
    await finished('p 1.3');
    for (const key of ['Tab', 'Tab', 'Enter', 'Tab', 'Tab', 'Tab', 'Tab', '4', '0', 'Enter'])
      await page.keyboard.press(key);
    await page.getByRole('alert').getByText('particles must be at most 39').waitFor();
    for (const key of ['Backspace', 'Backspace', '9', 'Tab', 'ArrowRight']) await page.keyboard.press(key);
    await finished('particles 9, p 1.35');
    const { value, error } = cliJson('run ssep1d --length 40 --particles 9 --p 1.35 --time 3000 --seed 5 --sharpen')
      .measurements.velocity;
    const estimate = page.getByRole('cell', { name: formatEstimate({ value, error }) }).first();
    await estimate.waitFor();

    await page.reload();
    await estimate.waitFor();
    expect(await page.inputValue('[name=p]')).toBe('1.35');

    await page.getByText('Parameters', { exact: true }).press('Enter');
    await page.getByRole('button', { name: 'Reset' }).press('Enter');
    await page.waitForURL(/#model=ssep1d&seed=\d+$/);

    for (const [settings, refusal] of [
      [{ model: HOSTILE }, 'the model must be one of'],
      [{ model: 'disks', walls: HOSTILE, force: HOSTILE }, 'force must be a number'],
      [{ model: 'ssep2d', [HOSTILE]: '1' }, HOSTILE],
      [{ model: 'ssep2d', length: '800000' }, 'the lab takes at most 20000 sites'],
    ]) {
      await page.goto(`${address}#${new URLSearchParams(settings)}`);
      await page.getByRole('alert').getByText(refusal).waitFor();
      expect(await page.locator('body script, img, main:visible').count()).toBe(0);
    }
    expect(complaints).toEqual([]);
  });
});
