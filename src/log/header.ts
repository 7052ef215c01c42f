import { InputError } from '../errors.js';
import type { StartEvent } from '../events/types.js';
import { HEAD_BYTES, PREAMBLE_BYTES, RecordType } from './framing.js';
import { type HeaderPayload, loadStart, logFormatOf, type RunHints } from './payloads.js';
import type { LogReader } from './reader.js';

export interface LogHeader {
  version: string;
  start: StartEvent;
  run?: RunHints;
  /** Where the first record after the header begins. */
  next: number;
}

export async function readLogHeader(reader: LogReader): Promise<LogHeader> {
  for await (const { type, offset, length, payload } of reader.records(undefined, () => true)) {
    return reader.decoding(offset, () => {
      if (type !== RecordType.header) throw new Error('a header was expected');
      const { version, start: stored, run } = payload as HeaderPayload;
      const start = loadStart(stored);
      if (logFormatOf(start) !== reader.format)
        throw new Error(
          `its run is not one of format version ${reader.format}, which byte ${PREAMBLE_BYTES - 1} gives`,
        );
      return { version, start, run: run ?? undefined, next: offset + HEAD_BYTES + length };
    });
  }
  throw new InputError(`${reader.path} ends inside its header: it holds no events`);
}
