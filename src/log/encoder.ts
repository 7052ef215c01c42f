import { RESET_BUFFER_MODE } from 'msgpackr';
import { InputError } from '../errors.js';
import { type Batch, indexAfter } from '../events/batch.js';
import { Follower } from '../events/follower.js';
import { Packer } from '../events/pack.js';
import { eventSteps } from '../events/tracer-events.js';
import { isLatticeStart, type StartEvent } from '../events/types.js';
import { VERSION } from '../version.js';
import { MAX_PAYLOAD_BYTES, RecordType, SEAL } from './framing.js';
import { plainMsgpack } from './msgpack.js';
import { ChunkCodec, type HeaderPayload, type RunHints, storeStart } from './payloads.js';

/** Keyframes are at least this far apart, and take about a hundredth of the log at most. */
const KEYFRAME_SPACING = { bytes: 2 ** 20, keyframes: 100 };

export interface EncoderOptions {
  tracerOnly?: boolean;
  /** Gathers events that come one at a time into chunks. */
  gather?: boolean;
  run?: RunHints;
  /** Carries on a log that has its header already. */
  resumed?: boolean;
}

/** Turns a stream's packets into the records of a log. A payload handed to `write` is valid during that call. */
export class LogEncoder {
  private readonly codec: ChunkCodec;
  private readonly follower?: Follower;
  /** Gathers events, when they come singly or only the tracer's are kept. */
  private readonly packer?: Packer;
  private readonly start: StartEvent;
  private bytesSinceKeyframe = 0;
  private reached: { time: number; index: number };
  private writtenUntil: number;

  constructor(
    start: StartEvent,
    private readonly write: (type: number, until: number, payload: Uint8Array) => void,
    private readonly options: EncoderOptions,
  ) {
    const { tracerOnly, gather, run, resumed } = options;
    this.start = tracerOnly ? { ...start, partial: true } : start;
    this.codec = new ChunkCodec(start);
    this.reached = { time: start.time, index: start.index };
    this.writtenUntil = start.time;
    if (isLatticeStart(start)) this.follower = new Follower(this.start);
    if (tracerOnly || gather) this.packer = new Packer(start);
    if (resumed) return;
    this.record(RecordType.header, start.time, {
      version: VERSION,
      start: storeStart(this.start),
      run,
    } satisfies HeaderPayload);
  }

  add(batch: Batch): void {
    this.reached = { time: batch.until, index: indexAfter(batch) };
    if (this.packer) this.gather(batch, this.packer);
    else if (batch.count > 0 || batch.index) this.chunk(batch);
    this.follower?.follow(batch);
    const keyframeBytes = 8 * this.start.configuration.x.length;
    if (
      !this.follower ||
      this.bytesSinceKeyframe < Math.max(KEYFRAME_SPACING.bytes, KEYFRAME_SPACING.keyframes * keyframeBytes)
    )
      return;
    this.flush();
    // The table may be large, and stands in the header.
    const { table: _, ...keyframe } = storeStart(this.follower.restart());
    this.record(RecordType.keyframe, batch.until, keyframe);
    this.bytesSinceKeyframe = 0;
  }

  /** Writes out the events that are being gathered. */
  flush(): void {
    if (!this.packer || (this.writtenUntil === this.reached.time && this.packer.empty)) return;
    this.packer.reach(this.reached.time, this.reached.index);
    this.chunk(this.packer.take());
  }

  /** A stream that stopped without an end event ends where it had got to. */
  end({ time, index } = this.reached): void {
    this.reached = { time, index };
    this.flush();
    this.record(RecordType.end, time, { events: index });
  }

  private gather(batch: Batch, packer: Packer): void {
    eventSteps(this.start, this.options.tracerOnly ? 'tracer' : 'events', (event) => {
      packer.add(event);
      if (packer.full) this.chunk(packer.take());
    }).step(batch);
  }

  private chunk(batch: Batch): void {
    this.record(RecordType.chunk, batch.until, this.codec.encode(batch));
  }

  private record(type: number, until: number, content: object): void {
    const payload = plainMsgpack.pack({ ...content, ...SEAL }, RESET_BUFFER_MODE);
    if (payload.length > MAX_PAYLOAD_BYTES)
      throw new InputError(`a frame is too large to record: the limit is ${MAX_PAYLOAD_BYTES} bytes`);
    this.write(type, until, payload);
    this.bytesSinceKeyframe += payload.length;
    this.writtenUntil = until;
  }
}
