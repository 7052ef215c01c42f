// A ring of shared memory between a run and a thread that checksums its records and writes them, in order. The run
// blocks when the ring is full, so a slow disk slows it without the help of back-pressure, which RxJS lacks.
//
// An entry is four doubles (type, until, position in the file, length) and a payload. It never wraps: a type of 0
// sends the reader back to the start.

import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { errorCode } from '../errors.js';
import { occasionalCheck } from '../files/lock-guard.js';
import { writeRecord } from '../log/framing.js';

const RING_BYTES = 2 ** 23;
const PREFIX_BYTES = 32;
const WAKE_BYTES = 2 ** 20;
const POLL_MILLISECONDS = 50;
/** The shared counters. PUT and TAKEN count bytes of the ring; FAILED is the length of the fault. */
const [READY, PUT, TAKEN, FAILED] = [0, 1, 2, 3];

interface Shared {
  file: number;
  path: string;
  ring: SharedArrayBuffer;
  counters: BigInt64Array;
  /** The code of the error that stopped the thread. */
  fault: Uint8Array;
}

const entryBytes = (length: number): number => PREFIX_BYTES * (1 + Math.ceil(length / PREFIX_BYTES));

export class WriteBehind {
  private readonly shared: Shared;

  constructor(file: number, path: string) {
    const bytes = (size: number): SharedArrayBuffer => new SharedArrayBuffer(size);
    this.shared = {
      file,
      path,
      ring: bytes(RING_BYTES),
      counters: new BigInt64Array(bytes(32)),
      fault: new Uint8Array(bytes(32)),
    };
    const script = new URL('../../dist/sinks/write-behind.js', import.meta.url);
    const thread = new Worker(script, { workerData: { writeBehind: this.shared }, execArgv: [] });
    // A thread that fails to start is never ready, and the caller goes on writing by itself.
    thread.on('error', () => undefined).unref();
  }

  accepts(payload: Uint8Array): boolean {
    return this.read(READY) === 1 && payload.length <= RING_BYTES / 4;
  }

  put(position: number, type: number, until: number, payload: Uint8Array): void {
    const { ring, counters } = this.shared;
    const size = entryBytes(payload.length);
    const next = this.read(PUT) % RING_BYTES;
    const at = next + size > RING_BYTES ? 0 : next;
    const put = this.read(PUT) + (at === next ? 0 : RING_BYTES - next) + size;
    this.waitUntilTaken(put - RING_BYTES);
    new Float64Array(ring, next, 1)[0] = 0;
    new Float64Array(ring, at, 4).set([type, until, position, payload.length]);
    // `set` copies into shared memory a byte at a time, which is ten times slower.
    Buffer.from(ring, at + PREFIX_BYTES, payload.length).fill(payload);
    Atomics.store(counters, PUT, BigInt(put));
    if (put - this.read(TAKEN) >= WAKE_BYTES) Atomics.notify(counters, READY);
  }

  drain(): void {
    this.waitUntilTaken(this.read(PUT));
  }

  /** Call `drain` first: the file may be closed after this. */
  stop(): void {
    Atomics.store(this.shared.counters, READY, -1n);
    Atomics.notify(this.shared.counters, READY);
  }

  private read(counter: number): number {
    return Number(Atomics.load(this.shared.counters, counter));
  }

  private waitUntilTaken(bytes: number): void {
    const { counters, fault } = this.shared;
    for (;;) {
      const taken = this.read(TAKEN);
      if (this.read(FAILED) > 0) {
        const code = Buffer.from(fault.subarray(0, this.read(FAILED))).toString();
        throw Object.assign(new Error(code), { code });
      }
      if (taken >= bytes) return;
      Atomics.notify(counters, READY);
      Atomics.wait(counters, TAKEN, BigInt(taken), POLL_MILLISECONDS);
    }
  }
}

function writeUntilStopped({ file, path, ring, counters, fault }: Shared): void {
  const checkGuard = occasionalCheck(path);
  Atomics.compareExchange(counters, READY, 0n, 1n);
  try {
    while (Atomics.load(counters, READY) === 1n) {
      const taken = Atomics.load(counters, TAKEN);
      if (taken === Atomics.load(counters, PUT)) {
        Atomics.wait(counters, READY, 1n, POLL_MILLISECONDS);
        continue;
      }
      checkGuard();
      const at = Number(taken) % RING_BYTES;
      const [type, until, position, length] = new Float64Array(ring, at, 4);
      if (type !== 0) writeRecord(file, position, type, until, new Uint8Array(ring, at + PREFIX_BYTES, length));
      Atomics.add(counters, TAKEN, BigInt(type === 0 ? RING_BYTES - at : entryBytes(length)));
      Atomics.notify(counters, TAKEN);
    }
  } catch (error) {
    const code = Buffer.from(errorCode(error) ?? 'EIO').subarray(0, fault.length);
    fault.set(code);
    Atomics.store(counters, FAILED, BigInt(code.length));
  }
}

if (!isMainThread && workerData?.writeBehind) writeUntilStopped(workerData.writeBehind);
