import { defer, finalize, type MonoTypeOperatorFunction, type Observable, tap } from 'rxjs';
import * as z from 'zod';
import { messageOf, warnOnConsole } from '../errors.js';
import type { Packet } from '../events/batch.js';
import { eventStream, hintsOf, packetsOf } from '../events/stream.js';
import type { EndEvent, TracerEvent } from '../events/types.js';
import { type EncoderOptions, LogEncoder } from '../log/encoder.js';
import { logFormatOf } from '../log/payloads.js';
import { parseFields, refuse } from '../models/parameters.js';
import { LogFile, type LogFileOptions, type LogMark } from './log-file.js';

/** How a run is recorded. */
export interface RecordOptions {
  /** Keeps only the tracer's events: enough for its velocity, diffusion and path, in a far smaller log. */
  tracerOnly?: boolean;
  /** Replaces a file that is there already. */
  overwrite?: boolean;
}

/** Gathered events are written at least this often, so that a killed run loses little. */
const FLUSH_MILLISECONDS = 2000;

/** One stream's recording. The file is opened when the start event comes. */
export class Recorder {
  private file?: LogFile;
  private encoder?: LogEncoder;
  private flushAt = performance.now() + FLUSH_MILLISECONDS;

  constructor(
    private readonly path: string,
    private readonly options: EncoderOptions & LogFileOptions,
  ) {}

  /** Passes the packets on, having written each. */
  through(packets: Observable<Packet>): Observable<Packet> {
    return packets.pipe(
      tap({
        next: (packet) => this.stoppingOnError(() => this.add(packet)),
        complete: () => this.stoppingOnError(() => this.end()),
        // A stream that failed upstream keeps its events, but no end marker.
        error: () => this.warningOnError(() => this.encoder?.flush()),
        unsubscribe: () => this.warningOnError(() => this.end()),
      }),
      finalize(() => this.file?.close()),
    );
  }

  /** Writes out all that has passed, and marks the place for a resume. */
  mark(): LogMark | undefined {
    this.flush();
    return this.file?.mark();
  }

  private flush(): void {
    this.encoder?.flush();
    this.flushAt = performance.now() + FLUSH_MILLISECONDS;
  }

  private add(packet: Packet): void {
    if (packet.kind === 'start') {
      const file = new LogFile(this.path, logFormatOf(packet), this.options);
      this.file = file;
      this.encoder = new LogEncoder(packet, (type, until, payload) => file.write(type, until, payload), {
        ...this.options,
        resumed: this.options.resumeAt !== undefined,
      });
      return;
    }
    if (packet.kind === 'end') this.end(packet);
    else this.encoder?.add(packet);
    if (performance.now() > this.flushAt) this.flush();
  }

  private end(event?: EndEvent): void {
    if (!this.encoder) return;
    this.encoder.end(event);
    this.encoder = undefined;
    this.file?.drain();
  }

  /** After a failed write nothing more is written, so the log reads as one that was cut short. */
  private stoppingOnError(write: () => void): void {
    try {
      write();
    } catch (error) {
      this.encoder = undefined;
      throw error;
    }
  }

  /** For the last write, when no subscriber is left to receive an error. */
  private warningOnError(write: () => void): void {
    try {
      write();
    } catch (error) {
      warnOnConsole(messageOf(error));
    }
    this.encoder = undefined;
  }
}

const flag = z.boolean('true or false').optional();
const schema = z.object({ tracerOnly: flag, overwrite: flag });

/**
 * Writes the events that pass to a log, from which `replay` gives them back.
 *
 * @example ssep2d({}, { time: 1e4 }).pipe(record('run.log'), warmUp(1e3), velocity())
 */
export function record<Event extends TracerEvent>(
  path: string,
  options: RecordOptions = {},
): MonoTypeOperatorFunction<Event> {
  if (typeof path !== 'string' || path === '') refuse("the log's path", 'the name of a file', path);
  const settings = parseFields('record', schema, options);
  return (source) =>
    eventStream(
      (inStep) => defer(() => new Recorder(path, { ...settings, gather: inStep }).through(packetsOf(source, inStep))),
      { ...hintsOf(source), warmedUp: undefined },
    );
}
