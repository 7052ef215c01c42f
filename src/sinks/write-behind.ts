import { writeSync } from 'node:fs';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { errorCode } from '../errors.js';

// A ring of shared memory between a run and a thread that writes it to a file, in order. The run blocks when the
// ring is full, so a slow disk slows it without the help of back-pressure, which RxJS lacks.

const RING_BYTES = 2 ** 23;
const WAKE_BYTES = 2 ** 19;
const PATIENCE_MILLISECONDS = 50;
/** The shared counters. PUT and WRITTEN are offsets in the file. */
const [READY, PUT, WRITTEN, FAILED] = [0, 1, 2, 3];

interface Shared {
  file: number;
  ring: Uint8Array;
  counters: BigInt64Array;
  /** The code of the error that stopped the thread. */
  fault: Uint8Array;
}

export class WriteBehind {
  private readonly shared: Shared;
  private position?: number;

  constructor(file: number) {
    const bytes = (size: number): SharedArrayBuffer => new SharedArrayBuffer(size);
    this.shared = {
      file,
      ring: new Uint8Array(bytes(RING_BYTES)),
      counters: new BigInt64Array(bytes(32)),
      fault: new Uint8Array(bytes(32)),
    };
    const script = new URL('../../dist/sinks/write-behind.js', import.meta.url);
    const thread = new Worker(script, { workerData: { writeBehind: this.shared }, execArgv: [] });
    // A thread that fails to start is never ready, and the caller goes on writing by itself.
    thread.on('error', () => undefined).unref();
  }

  get ready(): boolean {
    return this.read(READY) === 1;
  }

  /** Queues bytes that belong at `position`, which follows on from the last call. */
  put(bytes: Uint8Array, position: number): void {
    const { ring, counters } = this.shared;
    if (this.position === undefined) Atomics.store(counters, WRITTEN, BigInt(position));
    for (let done = 0; done < bytes.length; ) {
      const at = (position + done) % RING_BYTES;
      const size = Math.min(bytes.length - done, RING_BYTES - at);
      this.position = position + done + size;
      this.waitUntilWritten(this.position - RING_BYTES);
      // `set` copies into shared memory a byte at a time, which is ten times slower.
      Buffer.from(ring.buffer).fill(bytes.subarray(done, done + size), at, at + size);
      Atomics.store(counters, PUT, BigInt(this.position));
      done += size;
    }
    if (this.read(PUT) - this.read(WRITTEN) >= WAKE_BYTES) Atomics.notify(counters, READY);
  }

  drain(): void {
    this.waitUntilWritten(this.read(PUT));
  }

  /** Call `drain` first: the file may be closed after this. */
  stop(): void {
    Atomics.store(this.shared.counters, READY, -1n);
    Atomics.notify(this.shared.counters, READY);
  }

  private read(counter: number): number {
    return Number(Atomics.load(this.shared.counters, counter));
  }

  private waitUntilWritten(position: number): void {
    const { counters, fault } = this.shared;
    for (;;) {
      const written = this.read(WRITTEN);
      if (this.read(FAILED) > 0) {
        const code = Buffer.from(fault.subarray(0, this.read(FAILED))).toString();
        throw Object.assign(new Error(code), { code });
      }
      if (written >= position) return;
      Atomics.notify(counters, READY);
      Atomics.wait(counters, WRITTEN, BigInt(written), PATIENCE_MILLISECONDS);
    }
  }
}

function writeUntilStopped({ file, ring, counters, fault }: Shared): void {
  Atomics.compareExchange(counters, READY, 0n, 1n);
  try {
    while (Atomics.load(counters, READY) === 1n) {
      const put = Number(Atomics.load(counters, PUT));
      const written = Number(Atomics.load(counters, WRITTEN));
      if (put <= written) {
        Atomics.wait(counters, READY, 1n, PATIENCE_MILLISECONDS);
        continue;
      }
      const at = written % RING_BYTES;
      const size = writeSync(file, ring, at, Math.min(put - written, RING_BYTES - at, 2 * WAKE_BYTES), written);
      Atomics.add(counters, WRITTEN, BigInt(size));
      Atomics.notify(counters, WRITTEN);
    }
  } catch (error) {
    const code = Buffer.from(errorCode(error) ?? 'EIO').subarray(0, fault.length);
    fault.set(code);
    Atomics.store(counters, FAILED, BigInt(code.length));
  }
}

if (!isMainThread && workerData?.writeBehind) writeUntilStopped(workerData.writeBehind);
