import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { type Browser, chromium } from 'playwright-core';
import { cost, inRepository, isInstalled, report, scratch, tracerflow } from './harness.js';

const FLAGS =
  '--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync';
/** Each takes a few seconds. */
const RUNS = { channel: 8e5, ring: 1.6e6, disks: 4e5 };

function bundleSizes(): void {
  for (const model of ['ssep1d', 'ssep2d', 'disks']) {
    const contents = `export { ${model}, velocity } from 'tracerflow';`;
    const stdin = { contents, resolveDir: inRepository('') };
    const [file] = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles;
    report(`a bundle of ${model} and velocity, gzipped`, gzipSync(file.contents).length / 1e3, 'kB', { atMost: 200 });
  }
}

/** From the opening of the page, so that its start counts as Node's does. */
async function openLab(browser: Browser, link: string): Promise<{ first: number; seconds: number; command: string }> {
  const page = await browser.newPage({ viewport: { width: 1366, height: 900 } });
  // Playwright's own waiting is too coarse, or needs an eval that the page forbids.
  const secondsUntil = (condition: string): Promise<number> =>
    page.evaluate(`new Promise((resolve, reject) => {
      const look = () => (${condition} ? resolve(performance.now() / 1000) : setTimeout(look, 20));
      look();
      setTimeout(reject, 120_000, new Error('the lab did not get there in two minutes'));
    })`);
  await page.goto(link, { waitUntil: 'commit' });
  const first = await secondsUntil(`/± \\d/.test(document.querySelector('td + td')?.textContent.replace(/\\s/g, ' '))`);
  const seconds = await secondsUntil(`document.title.startsWith('Finished')`);
  const command = (await page.textContent('#command')) ?? '';
  await page.close();
  return { first, seconds, command };
}

export async function run(): Promise<void> {
  bundleSizes();
  const lab = join(scratch, 'lab.html');
  cost(tracerflow(`lab --out ${lab}`));
  report('the lab', statSync(lab).size / 1e6, 'MB', { atMost: 1.5 });
  if (!isInstalled('chromium')) return console.log('  Chromium is not installed, so the lab is not timed');
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath, args: FLAGS.split(' ') });
  try {
    for (const [preset, time] of Object.entries(RUNS)) {
      const { first, seconds, command } = await openLab(
        browser,
        `${pathToFileURL(lab)}#preset=${preset}&time=${time}&seed=1`,
      );
      const node = cost(tracerflow(command.replace('tracerflow ', '')), { allCores: true });
      report(`the lab's ${preset}, against its command under Node`, node.seconds / seconds, '×', { atLeast: 0.7 });
      report('  its first estimate with an error bar', first, 's', { atMost: 2 });
    }
  } finally {
    await browser.close();
  }
}
