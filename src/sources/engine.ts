import type { Batch } from '../events/batch.js';
import type { StartEvent } from '../events/types.js';

/** A simulation that is stepped from outside. Its events do not depend on where it is stopped, saved or restored. */
export interface Engine {
  /** The time up to which events have been delivered. */
  readonly time: number;
  /** The number of events delivered. */
  readonly events: number;
  /** Whether no event can ever happen again, where the engine can tell. */
  readonly hasFrozen?: boolean;
  /** A start event for the present moment, with arrays of its own. */
  start(): StartEvent;
  /** The next events up to `limit`, at most a few milliseconds' work; undefined once there is nothing left to do. */
  advance(limit: number): Batch | undefined;
  /**
   * Goes back to time 0, as an independent replica of its seed. That is far cheaper than a new engine. It takes its
   * configuration `from` another engine's, if that is given, whose system may differ in rates and forces alone.
   */
  restart(replica: number, from?: StartEvent): void;
  /** The system as plain data and typed arrays, from which the factory makes an engine that carries on bit for bit. */
  save(): unknown;
}

export type EngineFactory<Params> = (params: Params, seed: number, saved?: unknown) => Engine;
