import type { Batch } from '../../events/batch.js';
import { latticeOf } from '../../events/geometry.js';
import { isLatticeStart, type StartEvent } from '../../events/types.js';
import { startRegions } from '../../models/lattice.js';
import { startsAtRandom } from '../../models/rules/possible.js';
import { stateAt } from '../fold/observe.js';
import { followParticle, startingPlace } from '../tracer/follow-particle.js';

/** What a user's function is told besides the configuration. */
export interface Moment {
  time: number;
  /** The tracer's, along x since the start. */
  displacement: number;
}

/** Something that is followed through each replica's events. Its state is plain data, which checkpoints keep. */
interface Follower<State extends object = object> {
  startingState(start: StartEvent): State;
  stepOf(state: State): (batch: Batch) => void;
}

function isFixed(start: StartEvent): boolean {
  if (!isLatticeStart(start)) return true;
  if (start.table) return !startsAtRandom(start.table);
  return startRegions(latticeOf(start)).every(({ sites, count }) => !(count % sites.length));
}

/** Disks start from fixed places, but with random velocities. */
function readsVelocities(start: StartEvent, read: (state: never, moment: Moment) => unknown): boolean {
  if (isLatticeStart(start)) return false;
  let reads = false;
  const watched = new Proxy(stateAt(start) as object, {
    get(state, key) {
      reads ||= key === 'vx' || key === 'vy';
      return Reflect.get(state, key);
    },
  });
  read(watched as never, { time: 0, displacement: 0 });
  return reads;
}

/** The replica that is running, as an ensemble's measurements see it. */
export class Replica {
  /** The time at which it is being read. */
  time = 0;
  /** Whether every replica starts from the same places. */
  readonly startsAlike: boolean;
  /** The state of each follower. */
  readonly states: object[] = [];
  private readonly followers: {
    usualStart: object;
    startingState(start: StartEvent): object;
    step(batch: Batch): void;
  }[] = [];
  private readonly displacements = new Map<number, () => number>();
  private present?: StartEvent;

  /** `start` is the model's own. `look` gives the configuration as it is now. */
  constructor(
    readonly start: StartEvent,
    hasBefore: boolean,
    private readonly look: () => StartEvent = () => start,
  ) {
    this.startsAlike = !hasBefore && isFixed(start);
  }

  get now(): StartEvent {
    this.present ??= this.look();
    return this.present;
  }

  /** Adds a follower, and returns its state. */
  track<State extends object>({ startingState, stepOf }: Follower<State>): State {
    const state = startingState(this.start);
    this.states.push(state);
    this.followers.push({ usualStart: { ...state }, startingState, step: stepOf(state) });
    return state;
  }

  /** A function that tells how far a particle has come along x. */
  displacementOf(id = this.start.tracers[0]): () => number {
    const known = this.displacements.get(id);
    if (known) return known;
    // A lattice's configuration does not count the laps of the ring, so there the particle's steps are followed.
    const onLattice = isLatticeStart(this.start);
    const place = this.track({
      startingState(start) {
        const first = startingPlace(start, id);
        return { carried: false, ...first, origin: first.x };
      },
      stepOf: (state) => (onLattice ? followParticle(this.start, state, () => undefined, id) : () => undefined),
    });
    const displacement = (): number => (onLattice ? place : startingPlace(this.now, id)).x - place.origin;
    this.displacements.set(id, displacement);
    return displacement;
  }

  /** A user's function of the configuration, as one of the present moment, and whether the start fixes its value. */
  reader<Value>(read: (state: never, moment: Moment) => Value): { readNow(): Value; startsAlike: boolean } {
    const displacement = this.displacementOf();
    return {
      readNow: () => read(stateAt(this.now) as never, { time: this.time, displacement: displacement() }),
      startsAlike: this.startsAlike && !readsVelocities(this.start, read),
    };
  }

  follow(batch: Batch): void {
    for (const { step } of this.followers) step(batch);
  }

  reach(time: number): void {
    this.time = time;
    this.present = undefined;
  }

  /** Begins the next replica: `from` where its first stage ended, if it has one. */
  restart(from?: StartEvent): void {
    this.restore(this.followers.map(({ usualStart, startingState }) => (from ? startingState(from) : usualStart)));
  }

  restore(states: object[]): void {
    for (const [at, state] of this.states.entries()) Object.assign(state, states[at]);
  }
}
