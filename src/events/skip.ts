import { concatWith, defer, map, type Observable } from 'rxjs';
import { InputError } from '../errors.js';
import { type Batch, Code, type Packet } from './batch.js';
import { Follower } from './follower.js';
import { yielding } from './relay.js';
import { countUpTo, sliceBatch } from './slice.js';
import { frozenStart, type StartEvent } from './types.js';

/** A frame's time is a product or a decimal, and may fall just short of the time that it stands for. */
export const FRAME_ROUND_OFF = 1e-12;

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
    return packets.pipe(yielding(accept), concatWith(defer(endEarly)));
  });
}

/** The same for a warm-up, which each of several pieces has anew. */
export function skipWarmUp(
  packets: Observable<Packet>,
  until: (start: StartEvent) => number,
  onEarlyEnd: (time: number) => void,
): Observable<Packet> {
  const delayPieces = (packet: Packet): Packet => {
    if (packet.kind !== 'start' || !packet.pieces) return packet;
    const warmUp = until(packet) - packet.time;
    const pieces = packet.pieces.map((piece) => ({ ...piece, begin: Math.max(piece.begin, packet.time) + warmUp }));
    if (warmUp === 0 || pieces.some(({ begin, end }) => begin < end)) return frozenStart({ ...packet, pieces });
    const longest = pieces.reduce((most, { begin, end }) => Math.max(most, end - begin + warmUp), 0);
    throw new InputError(
      `warmUp is discarded from each piece, and must be shorter than the longest, ${Number(longest.toPrecision(6))}`,
    );
  };
  return skipPackets(packets.pipe(map(delayPieces)), until, onEarlyEnd);
}
