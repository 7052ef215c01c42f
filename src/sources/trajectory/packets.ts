import { from as iterate } from 'ix/asynciterable';
import { map } from 'ix/asynciterable/operators/map';
import type { WarningHandler } from '../../errors.js';
import type { Packet } from '../../events/batch.js';
import { isDump, readDump } from './dump.js';
import { Narrator } from './narrator.js';
import type { Reading } from './reading.js';
import type { Snapshot } from './snapshot.js';
import { peek, readBlocks } from './text.js';

async function* readSnapshots(reading: Reading): AsyncGenerator<Snapshot[]> {
  const source = readBlocks(reading);
  try {
    const [head, blocks] = await peek(source);
    if (!head) throw reading.fault(undefined, 'it is empty');
    if (isDump(head)) yield* readDump(blocks, reading);
    else yield* (await import('./table.js')).readTable(head, blocks, reading);
  } finally {
    await source.return(undefined);
  }
}

/** A file as packets. ix pulls one block at a time, so a slow consumer slows the reading. */
export async function* readPackets(reading: Reading, onWarning: WarningHandler): AsyncGenerator<Packet> {
  const narrator = new Narrator(reading);
  let end: Packet;
  try {
    for await (const packets of iterate(readSnapshots(reading)).pipe(map((snapshots) => narrator.tell(snapshots))))
      yield* packets;
    end = narrator.end();
  } finally {
    reading.report(onWarning);
  }
  yield end;
}
