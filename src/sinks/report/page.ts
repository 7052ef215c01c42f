import { join } from 'node:path';
import { fileNamer, writeAtomically } from '../../files/write.js';
import { readAsset } from './assets.js';
import { type Block, blockHtml } from './blocks.js';
import { escapeText, htmlText } from './figure/text.js';
import type { Figure } from './figure/types.js';
import { figureSvg } from './svg.js';

/** Blocks under a heading. A section without blocks is left out. */
export interface Section {
  title?: string;
  blocks: Block[];
}

/** A report as plain data. */
export interface Page {
  title: string;
  subtitle?: string;
  sections: Section[];
}

/** With this many headings, a page lists them at its top. */
const CONTENTS_FROM = 7;
/** The page has no script and fetches nothing; the policy holds it to that. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

async function writeFigure(folder: string, stem: string, figure: Figure): Promise<string> {
  const svg = await figureSvg(figure);
  writeAtomically(join(folder, 'figures', `${stem}.svg`), `${svg}\n`);
  const link = `<a href="figures/${encodeURIComponent(stem)}.svg">${escapeText(stem)}.svg</a>`;
  return `<figure>${svg}<figcaption>${htmlText(figure.caption ?? '')} ${link}</figcaption></figure>`;
}

/** Writes FOLDER/report.html, which needs no other file, and FOLDER/figures/NAME.svg. Returns the report's path. */
export async function writePage(folder: string, { title, subtitle, sections }: Page): Promise<string> {
  const stemOf = fileNamer(join(folder, 'figures'), ['svg']);
  const body: string[] = [];
  const contents: string[] = [];
  for (const section of sections.filter(({ blocks }) => blocks.length > 0)) {
    body.push('<section>');
    if (section.title) {
      const id = `section-${contents.length + 1}`;
      contents.push(`<a href="#${id}">${htmlText(section.title)}</a>`);
      body.push(`<h2 id="${id}">${htmlText(section.title)}</h2>`);
    }
    for (const block of section.blocks)
      body.push(
        'figure' in block ? await writeFigure(folder, stemOf(block.figure.name), block.figure) : blockHtml(block),
      );
    body.push('</section>');
  }
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${escapeText(title)}</title>
<style>
${readAsset('sinks/report/page.css')}</style>
</head>
<body>
<header><h1>${htmlText(title)}</h1>${subtitle ? `<p>${htmlText(subtitle)}</p>` : ''}</header>
${contents.length >= CONTENTS_FROM ? `<nav>${contents.join('')}</nav>` : ''}
<main>
${body.join('\n')}
</main>
</body>
</html>
`;
  const path = join(folder, 'report.html');
  writeAtomically(path, html);
  return path;
}
