import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inRepository } from '../helpers.js';
import { pages, textOf } from './pages.js';

/** A page's links within the repository. One to an anchor alone is to the page itself. */
const linksOf = (page) =>
  [...textOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)/g)].map(([, path, anchor]) => ({
    file: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/<.*?>|[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('the README links to every page', () => {
  const linked = linksOf('README.md').map(({ file }) => file);
  expect(pages.filter((page) => !linked.includes(page))).toEqual(['README.md']);
});

describe.each(pages)('%s', (page) => {
  test('links to files and headings that exist', () => {
    const exists = ({ file, anchor }) =>
      existsSync(inRepository(file)) && (!anchor || anchorsOf(file).includes(anchor));
    expect(linksOf(page).filter((link) => !exists(link))).toEqual([]);
  });
});
