import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { DOMParser } from 'linkedom';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, onTestFinished } from 'vitest';

export const chromiumPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find(existsSync);

const FLAGS =
  '--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync';

/** Keeps a browser for a group of tests. Returns a function that opens a page, with all that it logs and asks for. */
export function useChromium() {
  let browser: Browser;
  beforeAll(async () => {
    const { chromium } = await import('playwright-core');
    browser = await chromium.launch({ executablePath: chromiumPath, args: FLAGS.split(' ') });
  });
  afterAll(() => browser?.close());

  return async (options = {}) => {
    const page = await browser.newPage(options);
    onTestFinished(() => page.close());
    page.setDefaultTimeout(90_000);
    const [complaints, requests] = [[], []];
    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('request', (request) => requests.push(request.url()));
    return { page, complaints, requests };
  };
}

export const HOSTILE = '<script>globalThis.hacked = 1</script><img src=x onerror="hacked=1">&amp;\'"]]>';

export const parseSvg = (svg) => new DOMParser().parseFromString(svg, 'image/svg+xml');

export const textsIn = (svg) => [...parseSvg(svg).querySelectorAll('text')].map((text) => text.textContent);

export const range = (count, make) => Array.from({ length: count }, (_, at) => make(at));

export const estimate = (value, error = 0.01, converged = true) => ({ value, error, converged });

export const resultWith = (measurements, rest = {}) => ({
  model: 'ssep1d',
  params: { length: 20, particles: 5, p: 1.3, q: 0.7, epsilon: 0.1 },
  seed: 1,
  time: 100,
  warmUp: 10,
  events: 1000,
  measurements,
  ...rest,
});

/** A lattice profile as a run gives it: row by row, without the tracer's site. */
export function siteProfile(length, width, valueAt) {
  const rows = range(width, (row) => row - (width >> 1));
  const bins = rows.flatMap((y) =>
    range(length, (at) => at - ((length - 1) >> 1)).map((x) => ({
      x,
      ...(width > 1 && { y }),
      ...estimate(valueAt(x, y)),
    })),
  );
  return bins.filter(({ x, y }) => x !== 0 || y);
}

export const figuresIn = ({ sections }) =>
  sections.flatMap(({ blocks }) => blocks.flatMap(({ figure }) => figure ?? []));
