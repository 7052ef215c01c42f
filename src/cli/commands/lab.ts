import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { refuse } from '../../models/parameters.js';
import { writeAtomically } from '../../sinks/files.js';
import { readAsset } from '../../sinks/report/assets.js';
import { addExamples } from '../flags.js';

export function define(command: Command): void {
  command.option('--out <file>', 'the page to write', 'lab.html');
  addExamples(command, ['lab --out lab.html']).action(({ out }: { out: string }) => {
    if (!/\.html?$/i.test(out)) refuse('--out', 'a file that ends in .html, or a browser will not open it', out);
    writeAtomically(out, readAsset('lab/page.html'));
    console.log(
      `Lab: ${pathToFileURL(resolve(out))}\nOpen it in a browser, or send it on: it needs no other file and no network.`,
    );
  });
}
