import { existsSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { writeAtomically } from '../../files/write.js';
import { refuse } from '../../models/parameters.js';
import { readAsset } from '../../sinks/report/assets.js';
import { addExamples } from '../flags.js';

const isLab = (path: string): boolean =>
  statSync(path).isFile() && readFileSync(path).includes('<title>tracerflow lab</title>');

export function define(command: Command): void {
  command.option('--out <file>', 'the page to write', 'lab.html');
  addExamples(command, ['lab --out lab.html']).action(({ out }: { out: string }) => {
    if (!/\.html?$/i.test(out)) refuse('--out', 'a file that ends in .html, or a browser will not open it', out);
    if (existsSync(out) && !isLab(out))
      throw new InputError(`${out} is there already, and is not a lab: choose another --out`);
    writeAtomically(out, readAsset('lab/page.html'));
    console.log(
      `Lab: ${pathToFileURL(resolve(out))}\nOpen it in a browser, or send it on: it needs no other file and no network.`,
    );
  });
}
