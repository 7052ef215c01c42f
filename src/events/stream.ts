import { Observable, type Subscriber } from 'rxjs';
import { InputError } from '../errors.js';
import { isDeclared } from '../models/index.js';
import type { Batch, Packet } from './batch.js';
import { eventChecker } from './lattice/own-source.js';
import { Packer } from './pack.js';
import { relay } from './relay.js';
import { isLatticeStart, type TracerEvent, type Transition } from './types.js';
import { eventAt, latticeEvent, strideOf } from './unpack.js';

/** What is known of a stream before it runs. */
export interface StreamHints {
  /** The time from its start to its end. */
  duration?: number;
  /** The stream as it was before its warm-up, which a watcher may want to see. */
  warmedUp?: { source: Observable<TracerEvent>; time: number };
  /** Its events have passed through plain RxJS operators, which may have changed a user's variables. */
  plain?: boolean;
}

interface FastLane extends StreamHints {
  /** `inStep` asks that no plain operator upstream run ahead of the packet that is delivered. */
  packets(inStep: boolean): Observable<Packet>;
}

// Registered globally, so that an operator from one copy of the package can take packets from a source of another.
const FAST_LANE = Symbol.for('tracerflow.packets');

type Lanes<Event> = Observable<Event> & { [FAST_LANE]?: FastLane };

function emitRows(batch: Batch, stride: number, subscriber: Subscriber<TracerEvent>): void {
  if (batch.kind === 'lattice' && !batch.index && !batch.other) {
    const { count, first, time, particle, move } = batch;
    for (let row = 0; row < count && !subscriber.closed; row++)
      subscriber.next(latticeEvent(time[row], first + row, particle[row], move[row], stride));
  } else {
    for (let row = 0; row < batch.count && !subscriber.closed; row++) subscriber.next(eventAt(batch, row, stride));
  }
}

/** An observable of event objects, which are made only if plain RxJS code subscribes. Built-in operators take the packets. */
export function eventStream<Event extends TracerEvent>(
  source: Observable<Packet> | FastLane['packets'],
  hints: StreamHints = {},
): Observable<Event> {
  const packets = typeof source === 'function' ? source : () => source;
  const events = new Observable<TracerEvent>((subscriber) => {
    let stride = 0;
    relay(packets(hints.plain ?? false), subscriber, {
      next: (packet) => {
        if (packet.kind === 'start') stride = strideOf(packet);
        if (packet.kind === 'start' || packet.kind === 'end') subscriber.next(packet);
        else emitRows(packet, stride, subscriber);
      },
      error: (error) => subscriber.error(error),
      complete: () => subscriber.complete(),
    });
  });
  return Object.defineProperty(events, FAST_LANE, { value: { ...hints, packets } }) as Observable<Event>;
}

export function hintsOf(source: Lanes<TracerEvent>): StreamHints {
  const { duration, warmedUp, plain } = source[FAST_LANE] ?? { plain: true };
  return { duration, warmedUp, plain };
}

/** A stream's packets: its own if it has them, or else its event objects packed again, one to a batch if `inStep`. */
export function packetsOf(source: Lanes<TracerEvent>, inStep = false): Observable<Packet> {
  return source[FAST_LANE]?.packets(inStep) ?? repack(source, inStep);
}

function refuseAsFirst(value: unknown): never {
  if (typeof value === 'object' && value !== null && 'kind' in value) {
    throw new InputError(
      "the start event was filtered away, and with it the configuration. Let it pass, as in filter((event) => event.kind === 'start' || …); to skip the first part of a run, use warmUp()",
    );
  }
  throw new InputError(
    'this operator needs events, and was given estimates or other values. warmUp() and record() go before the measurement, several measurements go side by side in measure({ … }), and average() takes numbers',
  );
}

function repack(source: Observable<TracerEvent>, inStep: boolean): Observable<Packet> {
  return new Observable<Packet>((subscriber) => {
    let packer: Packer | undefined;
    let checkEvent: ((event: Transition) => void) | undefined;
    let flushQueued = false;
    const flush = (): void => {
      if (packer && !packer.empty) subscriber.next(packer.take());
    };
    const accept = (event: TracerEvent): void => {
      if (event?.kind === 'start') {
        if (packer) throw new InputError('a second start event came: measure each run by itself');
        if (isLatticeStart(event) && !isDeclared(event.model) && !event.table) checkEvent = eventChecker(event);
        packer = new Packer(event);
        subscriber.next(event);
      } else if (!packer) {
        refuseAsFirst(event);
      } else if (event.kind === 'end') {
        packer.reach(event.time, event.index);
        subscriber.next(packer.take());
        subscriber.next(event);
      } else {
        checkEvent?.(event);
        packer.add(event);
        if (inStep || packer.full) flush();
        if (inStep || flushQueued) return;
        // A slow trickle of events must not wait for a full batch.
        flushQueued = true;
        queueMicrotask(() => {
          flushQueued = false;
          flush();
        });
      }
    };
    relay(source, subscriber, {
      next: (event) => {
        try {
          accept(event);
        } catch (error) {
          subscriber.error(error);
        }
      },
      error: (error) => {
        flush();
        subscriber.error(error);
      },
      complete: () => {
        flush();
        subscriber.complete();
      },
    });
  });
}
