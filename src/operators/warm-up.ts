import { concatWith, defer, type MonoTypeOperatorFunction, mergeMap, type Observable } from 'rxjs';
import { InputError } from '../errors.js';
import { type Batch, Code, type Packet } from '../events/batch.js';
import { Follower } from '../events/follower.js';
import { countUpTo, sliceBatch } from '../events/slice.js';
import { eventStream, outlookOf, packetsOf } from '../events/stream.js';
import type { StartEvent, TracerEvent } from '../events/types.js';
import { parseField, refuse } from '../models/parameters.js';
import { runFields } from '../models/run.js';

/** A frame's time is a product or a decimal, and may fall a hair short of the time that it stands for. */
const FRAME_ROUND_OFF = 1e-12;

/** Where measuring can begin: at `time` itself on a lattice, and at the first frame from then on in the continuum. */
function cutAt(batch: Batch, time: number): { row: number; time: number } | undefined {
  if (batch.kind === 'lattice') return batch.until > time ? { row: countUpTo(batch.time, time), time } : undefined;
  const row = batch.code.indexOf(Code.frame, countUpTo(batch.time, time - FRAME_ROUND_OFF * Math.abs(time)));
  return row < 0 ? undefined : { row: row + 1, time: batch.time[row] };
}

/**
 * Drops the events up to the time `until(start)`, and starts the stream again there. If it ends sooner, `onEarlyEnd`
 * gets the time reached, and may throw; otherwise the stream starts and ends at that time.
 */
export function skipPackets(
  packets: Observable<Packet>,
  until: (start: StartEvent) => number,
  onEarlyEnd: (time: number) => void,
): Observable<Packet> {
  return defer(() => {
    let follower: Follower | undefined;
    let target = 0;
    function* endEarly(): Generator<Packet> {
      const start = follower?.restart();
      follower = undefined;
      if (!start) return;
      onEarlyEnd(start.time);
      yield start;
    }
    function* accept(packet: Packet): Generator<Packet> {
      if (packet.kind === 'start') {
        target = until(packet);
        if (target > packet.time) follower = new Follower(packet);
        else yield packet;
      } else if (!follower) {
        yield packet;
      } else if (packet.kind === 'end') {
        yield* endEarly();
        yield packet;
      } else {
        const cut = cutAt(packet, target);
        follower.follow(cut ? sliceBatch(packet, 0, cut.row, cut.time) : packet);
        if (!cut) return;
        yield follower.restart();
        follower = undefined;
        yield sliceBatch(packet, cut.row, packet.count, packet.until);
      }
    }
    return packets.pipe(mergeMap(accept), concatWith(defer(endEarly)));
  });
}

/** Refuses a warm-up that would leave nothing to measure. */
export function checkWarmUp(warmUpTime: number, runTime: number): void {
  if (warmUpTime >= runTime) refuse('warmUp', `shorter than the run, whose time is ${runTime}`, warmUpTime);
}

export function endedInWarmUp(time: number): never {
  throw new InputError(`warmUp must be shorter than the run, which ended at time ${time} with nothing measured`);
}

/**
 * Discards the first `duration` of a run. What follows opens with a start event that holds the configuration reached.
 *
 * @example ssep1d({}, { time: 1e6 }).pipe(warmUp(1e5), velocity())
 */
export function warmUp<Event extends TracerEvent>(duration: number): MonoTypeOperatorFunction<Event> {
  parseField('warmUp', runFields.warmUp.unwrap(), duration);
  return (source) => {
    const { duration: whole = Infinity } = outlookOf(source);
    checkWarmUp(duration, whole);
    const packets = skipPackets(packetsOf(source), (start) => start.time + duration, endedInWarmUp);
    return eventStream(packets, { duration: whole - duration });
  };
}
