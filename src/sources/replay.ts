import { from as iterate } from 'ix/asynciterable/asynciterablex';
import { map } from 'ix/asynciterable/operators/map';
import { defer, finalize, from, type Observable } from 'rxjs';
import * as z from 'zod';
import { InputError, type WarningHandler, warnOnConsole } from '../errors.js';
import { indexAfter, type Packet } from '../events/batch.js';
import { Packer } from '../events/pack.js';
import { yielding } from '../events/relay.js';
import { skipPackets } from '../events/skip.js';
import { eventStream } from '../events/stream.js';
import { isLatticeStart, type StartEvent, type TracerEvent } from '../events/types.js';
import { RecordType, type SEAL } from '../log/framing.js';
import { type LogHeader, readLogHeader } from '../log/header.js';
import { ChunkCodec, type ChunkPayload, loadStart, type StartPayload } from '../log/payloads.js';
import { LogReader, type LogRecord } from '../log/reader.js';
import { numberFrom, parseFields } from '../models/parameters.js';
import { onWarningField } from '../models/run.js';
import { awaitHeader, followLog } from './replay/follow.js';

/** How a log is replayed. */
export interface ReplayOptions {
  /** The time at which to start. What comes well before it is neither read nor checked. */
  from?: number;
  /** Reads a log that is still being written, and waits for more until it has its end marker. */
  follow?: boolean;
  /** Receives the warning that the log was cut short. By default that goes to standard error. */
  onWarning?: WarningHandler;
}

export const fromField = numberFrom(-1e300, 1e300, 'start at this time, without reading what comes before').optional();
const schema = z.object({ from: fromField, follow: z.boolean('true or false').optional(), onWarning: onWarningField });

/** The last record before `time` from which the configuration can be rebuilt, and the start event there. */
async function seek(
  reader: LogReader,
  header: LogHeader,
  time: number,
): Promise<{ start: StartEvent; offset: number }> {
  // In the continuum any frame is a whole configuration, so any chunk will do.
  const entry = isLatticeStart(header.start) ? RecordType.keyframe : RecordType.chunk;
  let offset = header.next;
  let found = false;
  for await (const record of reader.records(header.next, () => false)) {
    if (record.until >= time) break;
    if (record.type === entry) [offset, found] = [record.offset, true];
  }
  if (found) {
    for await (const { payload } of reader.records(offset, () => true)) {
      const { table } = header.start;
      const { seal: _, ...stored } = payload as StartPayload & typeof SEAL;
      const keyframe = { ...stored, ...(table && { table }) };
      if (entry === RecordType.keyframe) return { start: reader.decoding(offset, () => loadStart(keyframe)), offset };
      return { start: { ...header.start, index: (payload as ChunkPayload).first }, offset };
    }
  }
  return { start: header.start, offset: header.next };
}

async function* readPackets(
  path: string,
  { from: time, follow, onWarning = warnOnConsole }: ReplayOptions,
  signal: AbortSignal,
): AsyncGenerator<Packet> {
  if (follow) await awaitHeader(path);
  const reader = await LogReader.open(path);
  try {
    const header = await readLogHeader(reader);
    const { start, offset } =
      time === undefined ? { start: header.start, offset: header.next } : await seek(reader, header, time);
    reader.cutAt = undefined;
    yield start;
    const codec = new ChunkCodec(start);
    const toPacket = ({ type, until, payload }: LogRecord): Packet | undefined => {
      if (type === RecordType.chunk) return codec.decode(payload as ChunkPayload, until);
      return type === RecordType.end
        ? { kind: 'end', time: until, index: (payload as { events: number }).events }
        : undefined;
    };
    // ix pulls one record at a time, so a slow consumer slows the reading, and one set of buffers is enough.
    const read = (file: LogReader, first: number): AsyncIterable<[LogRecord, Packet | undefined]> =>
      iterate(file.records(first)).pipe(
        map((record) => [record, file.decoding(record.offset, () => toPacket(record))]),
      );
    if (follow) return yield* followLog(path, { origin: header.start, start, offset }, read, signal);
    let reached = { time: start.time, index: start.index };
    for await (const [, packet] of read(reader, offset)) {
      if (packet && 'until' in packet) reached = { time: packet.until, index: indexAfter(packet) };
      if (packet) yield packet;
    }
    if (reader.cutAt === undefined) return;
    onWarning(
      `${path} is cut short: it has no end marker, and is whole up to byte ${reader.cutAt}, time ${reached.time}`,
    );
    yield { kind: 'end', ...reached };
  } finally {
    await reader.close();
  }
}

/** A log has no chunk for the time after a lattice's last event, which is most of it once the lattice has frozen. */
function withQuietEnd(): (packet: Packet) => Generator<Packet> {
  let start: StartEvent;
  let reached = { time: 0, index: 0 };
  return function* (packet) {
    if (packet.kind === 'start') [start, reached] = [packet, packet];
    else if (packet.kind !== 'end') reached = { time: packet.until, index: indexAfter(packet) };
    else if (isLatticeStart(start) && packet.time > reached.time)
      yield new Packer({ ...start, time: packet.time, index: reached.index }).take();
    yield packet;
  };
}

/**
 * The events of a recorded log, read lazily. Name the kind of event to use a model's own measurements.
 *
 * @example replay<LatticeEvent>('run.log', { from: 1e5 }).pipe(bathCurrent())
 */
export function replay<Event extends TracerEvent = TracerEvent>(
  path: string,
  options: ReplayOptions = {},
): Observable<Event> {
  const settings = parseFields('replay', schema, options);
  const { from: time } = settings;
  const packets = defer(() => {
    const left = new AbortController();
    return from(readPackets(path, settings, left.signal)).pipe(
      yielding(withQuietEnd()),
      finalize(() => left.abort()),
    );
  });
  if (time === undefined) return eventStream(packets);
  const endedEarly = (end: number): never => {
    throw new InputError(`cannot replay from time ${time}: ${path} ends at time ${end}`);
  };
  return eventStream(skipPackets(packets, () => time, endedEarly));
}
