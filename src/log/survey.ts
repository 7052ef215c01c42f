import { InputError } from '../errors.js';
import type { StartEvent } from '../events/types.js';
import { HEAD_BYTES, RecordType } from './framing.js';
import { type ChunkPayload, type HeaderPayload, loadStart, logFormatOf, type RunHints } from './payloads.js';
import { LogReader } from './reader.js';

export interface LogHeader {
  version: string;
  start: StartEvent;
  run?: RunHints;
  /** Where the first record after the header begins. */
  next: number;
}

export async function readHeader(reader: LogReader): Promise<LogHeader> {
  for await (const { type, offset, length, payload } of reader.records(undefined, () => true)) {
    return reader.decoding(offset, () => {
      if (type !== RecordType.header) throw new Error('a header was expected');
      const { version, start: stored, run } = payload as HeaderPayload;
      const start = loadStart(stored);
      if (logFormatOf(start) !== reader.format)
        throw new Error(`its run is not one of format version ${reader.format}`);
      return { version, start, run: run ?? undefined, next: offset + HEAD_BYTES + length };
    });
  }
  throw new InputError(`${reader.path} ends inside its header: it holds no events`);
}

export interface LogSurvey extends LogHeader {
  format: number;
  bytes: number;
  /** Like `events`, counted only when verifying. */
  chunks: number;
  /** The time up to which the log is whole. */
  time: number;
  /** The events that are stored. */
  events: number;
  /** Whether it closes with its end marker. */
  complete: boolean;
}

/** Walks a log. With `verify` every checksum is tested; without, no more is read than shows where it ends. */
export async function surveyLog(path: string, verify: boolean): Promise<LogSurvey> {
  const reader = await LogReader.open(path);
  try {
    const header = await readHeader(reader);
    const survey = {
      ...header,
      format: reader.format,
      bytes: reader.size,
      chunks: 0,
      time: header.start.time,
      events: 0,
    };
    const endTime = verify ? undefined : await reader.endTime();
    if (endTime !== undefined) return { ...survey, time: endTime, complete: true };
    for await (const { type, until, payload } of reader.records(header.next, verify ? undefined : () => false)) {
      survey.time = until;
      if (type !== RecordType.chunk) continue;
      survey.chunks++;
      survey.events += (payload as ChunkPayload | undefined)?.count ?? 0;
    }
    return { ...survey, complete: reader.cutAt === undefined };
  } finally {
    await reader.close();
  }
}
