// A log that is still being written. A run that was killed cuts its log back to its checkpoint when it is resumed, and
// then writes the same events again, in other chunks. So each poll opens the file anew, and skips by index.

import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../errors.js';
import { type Batch, indexAfter, type Packet } from '../../events/batch.js';
import { countUpTo, sliceBatch } from '../../events/slice.js';
import type { StartEvent } from '../../events/types.js';
import { type LogHeader, readLogHeader } from '../../log/header.js';
import { LogReader, type LogRecord } from '../../log/reader.js';

const POLL_MILLISECONDS = 200;
/** A file that is being made, cut or replaced may be unreadable for a moment. After this long, that is an error. */
const RETRY_MILLISECONDS = 5000;

type RecordPosition = Pick<LogRecord, 'offset' | 'checksum'>;

/** Reads a log's header, and waits for it if the run has not written it yet. */
export async function awaitHeader(path: string): Promise<LogHeader> {
  for (const deadline = performance.now() + RETRY_MILLISECONDS; ; await sleep(POLL_MILLISECONDS)) {
    let reader: LogReader | undefined;
    try {
      reader = await LogReader.open(path);
      return await readLogHeader(reader);
    } catch (error) {
      if (performance.now() > deadline) throw error;
    } finally {
      await reader?.close();
    }
  }
}

/** Where to read on: at the last record that was read if it is still there, and otherwise at the first that reaches `time`. */
async function offsetToReadFrom(
  reader: LogReader,
  header: LogHeader,
  time: number,
  last: RecordPosition,
): Promise<number> {
  const heads = (offset: number): AsyncGenerator<LogRecord> => reader.records(offset, () => false);
  const there = await heads(last.offset)
    .next()
    .catch(() => undefined);
  if (there?.value?.checksum === last.checksum) return last.offset;
  let offset = header.next;
  for await (const record of heads(offset)) {
    offset = record.offset;
    if (record.until >= time) break;
  }
  return offset;
}

/** The part of a batch that has not been delivered yet. */
function undelivered(batch: Batch, reached: { time: number; index: number }): Batch | undefined {
  const seen = batch.index ? countUpTo(batch.index, reached.index - 1) : Math.max(0, reached.index - batch.first);
  if (seen >= batch.count && (seen > 0 || batch.until <= reached.time)) return undefined;
  return seen === 0 ? batch : sliceBatch(batch, seen, batch.count, batch.until);
}

const identityOf = ({ model, params, seed, time }: StartEvent): string => JSON.stringify([model, params, seed, time]);

/** The packets of a log from `offset` on, as they are written, until its end marker or until `signal` is aborted. */
export async function* followLog(
  path: string,
  { origin, start, offset }: { origin: StartEvent; start: StartEvent; offset: number },
  read: (reader: LogReader, offset: number) => AsyncIterable<[LogRecord, Packet | undefined]>,
  signal: AbortSignal,
): AsyncGenerator<Packet> {
  let reached = { time: start.time, index: start.index };
  let last: RecordPosition | undefined;
  let readableAt = performance.now();
  while (!signal.aborted) {
    let reader: LogReader | undefined;
    let replaced = false;
    try {
      reader = await LogReader.open(path);
      const header = await readLogHeader(reader);
      replaced = identityOf(header.start) !== identityOf(origin);
      if (replaced) throw new InputError(`${path} was replaced by the log of another run while it was being followed`);
      for await (const [record, packet] of read(
        reader,
        last ? await offsetToReadFrom(reader, header, reached.time, last) : offset,
      )) {
        if (record.offset !== last?.offset) readableAt = performance.now();
        last = record;
        // A resumed run may be stopped again before it has caught up.
        if (packet?.kind === 'end') return yield packet.time < reached.time ? { ...packet, ...reached } : packet;
        const batch = packet && packet.kind !== 'start' && undelivered(packet, reached);
        if (!batch) continue;
        reached = { time: batch.until, index: indexAfter(batch) };
        yield batch;
      }
      readableAt = performance.now();
    } catch (error) {
      if (replaced || performance.now() - readableAt > RETRY_MILLISECONDS) throw error;
    } finally {
      await reader?.close();
    }
    await sleep(POLL_MILLISECONDS, undefined, { signal }).catch(() => undefined);
  }
}
