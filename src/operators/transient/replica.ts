import type { Batch } from '../../events/batch.js';
import { isLatticeStart, type StartEvent } from '../../events/types.js';
import { followParticle, type LastPosition, startingPlace } from '../tracer/follow-particle.js';

/** The replica that is running, as an ensemble's measurements see it. */
export class Replica {
  /** The time at which it is being read. */
  time = 0;
  /** The unwrapped positions of followed particles. A lattice's configuration does not count their laps of the ring. */
  readonly places: LastPosition[] = [];
  private readonly followed: { id: number; origin: LastPosition; step(batch: Batch): void }[] = [];
  private present?: StartEvent;

  /** Every replica has the tracers of `start`. `look` gives the configuration as it is now. */
  constructor(
    readonly start: StartEvent,
    private readonly look: () => StartEvent = () => start,
  ) {}

  get now(): StartEvent {
    this.present ??= this.look();
    return this.present;
  }

  /** A function that tells how far a particle has come along x. */
  displacementOf(id = this.start.tracers[0]): () => number {
    const origin = startingPlace(this.start, id);
    if (!isLatticeStart(this.start)) return () => startingPlace(this.now, id).x - origin.x;
    if (!this.followed.some((particle) => particle.id === id)) {
      const place = { carried: false, ...origin };
      this.followed.push({ id, origin, step: followParticle(this.start, place, () => undefined, id) });
      this.places.push(place);
    }
    const place = this.places[this.followed.findIndex((particle) => particle.id === id)];
    return () => place.x - origin.x;
  }

  follow(batch: Batch): void {
    for (const { step } of this.followed) step(batch);
  }

  reach(time: number): void {
    this.time = time;
    this.present = undefined;
  }

  /** Goes back to the start, or to the `places` of a checkpoint. */
  restart(places?: LastPosition[]): void {
    for (let at = 0; at < this.places.length; at++)
      Object.assign(this.places[at], places?.[at] ?? this.followed[at].origin);
  }
}
