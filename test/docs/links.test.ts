import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inRepository } from '../helpers.js';
import { pages, textOf } from './pages.js';

const targetsOf = (page) => [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, target]) => target);

test('the links are found', () => {
  expect(targetsOf('README.md')).toContain('docs/tutorial.md');
});

describe.each(pages)('%s', (page) => {
  test('links to files that exist', () => {
    expect(targetsOf(page).filter((target) => !existsSync(join(dirname(inRepository(page)), target)))).toEqual([]);
  });
});
