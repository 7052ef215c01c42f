import { readdirSync, readFileSync } from 'node:fs';
import { inRepository } from '../helpers.js';

export const pages = [
  'README.md',
  ...readdirSync(inRepository('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const textOf = (page) => readFileSync(inRepository(page), 'utf8');

/** A page's fenced blocks, in order. One that names no language has the language ''. */
export const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code }));
