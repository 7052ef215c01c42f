import { RecordType } from './framing.js';
import { type LogHeader, readLogHeader } from './header.js';
import type { ChunkPayload } from './payloads.js';
import { LogReader } from './reader.js';

export interface LogSummary extends LogHeader {
  format: number;
  bytes: number;
  /** The chunks and the events are counted only when verifying. */
  chunks: number;
  /** The time up to which the log is whole. */
  time: number;
  /** The events that are stored. */
  events: number;
  /** Whether it closes with its end marker. */
  complete: boolean;
}

/** Sums up a log. With `verify` every checksum is tested; without, no more is read than shows where it ends. */
export async function summariseLog(path: string, verify: boolean): Promise<LogSummary> {
  const reader = await LogReader.open(path);
  try {
    const header = await readLogHeader(reader);
    const summary = {
      ...header,
      format: reader.format,
      bytes: reader.size,
      chunks: 0,
      time: header.start.time,
      events: 0,
    };
    const endTime = verify ? undefined : await reader.endTime();
    if (endTime !== undefined) return { ...summary, time: endTime, complete: true };
    for await (const { type, until, payload } of reader.records(header.next, verify ? undefined : () => false)) {
      summary.time = until;
      if (type !== RecordType.chunk) continue;
      summary.chunks++;
      summary.events += (payload as ChunkPayload | undefined)?.count ?? 0;
    }
    return { ...summary, complete: reader.cutAt === undefined };
  } finally {
    await reader.close();
  }
}
