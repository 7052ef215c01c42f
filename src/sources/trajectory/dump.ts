// LAMMPS text dumps, of the styles atom and custom.

import { DumpParser } from './dump-parser.js';
import type { Reading } from './reading.js';
import type { Snapshot } from './snapshot.js';
import { type Block, readAgain } from './text.js';

export function isDump({ bytes }: Block): boolean {
  return /^\s*ITEM:\s*(UNITS|TIME|TIMESTEP)\s*$/im.test(bytes.toString('latin1', 0, 8192));
}

async function* parseDump(blocks: AsyncIterable<Block>, reading: Reading): AsyncGenerator<Snapshot[]> {
  const parser = new DumpParser(reading);
  for await (const block of blocks) yield parser.feed(block);
  parser.finish();
}

/** A dump's frames, a few at a time. */
export async function* readDump(blocks: AsyncIterable<Block>, reading: Reading): AsyncGenerator<Snapshot[]> {
  if (reading.settings.columns || reading.settings.decimal)
    throw reading.fault(undefined, 'it is a LAMMPS dump, and --columns and --decimal are for tables');
  const window: [number, number] = [Infinity, -Infinity];
  let count: number | undefined;
  for await (const snapshots of parseDump(blocks, reading)) {
    for (const { positions, line, setup } of snapshots) {
      count ??= positions.ids.length;
      if (positions.ids.length !== count)
        reading.remark('count', () => `the number of atoms changes on line ${line}: those left out count as absent`);
      if (setup.params.length !== null || setup.params.window) continue;
      for (const x of positions.x) {
        window[0] = Math.min(window[0], x);
        window[1] = Math.max(window[1], x);
      }
    }
    if (snapshots[0]?.setup.params.length || snapshots[0]?.setup.params.window) yield snapshots;
  }
  // A shrink-wrapped box: that pass has only found how far the atoms go.
  if (window[0] === window[1]) throw reading.fault(undefined, 'its atoms are all at one place along the channel');
  if (window[0] > window[1]) return;
  const again = reading.again({ window });
  yield* parseDump(readAgain(again), again);
}
