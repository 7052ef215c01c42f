import type { EnsembleFactory } from '../transient/ensemble-measurement.js';
import type { FoldFactory } from './fold.js';

/** What is known of a measurement before it sees a stream. Other code asks these, and never tests an operator's name. */
export interface Traits<Value> {
  /** For each function of the user's that it calls during the run: at every event, or when the state has changed. */
  userFunctions?: ('event' | 'state')[];
  /** Its form as an average over replicas at chosen times, if it has one. It may refuse. */
  atTimes?(): EnsembleFactory<Value>;
  /** Where it has no such form, the measurement to use in an ensemble. */
  insteadAtTimes?: string;
  /** A run with `--sharpen` would sharpen it, on a lattice that has a mean field. */
  sharpenable?: boolean;
  /** It measures fluctuations about the run's own mean or drift. */
  aboutOwnMean?: boolean;
  /** It has a row for each site or bin of the bath, which makes its results large. */
  isProfile?: boolean;
  /** A log of the tracer alone allows it, so it stays among a model's usual measurements in a replay of one. */
  tracerSuffices?: boolean;
}

/** All that is behind a measurement's operator: the factory of its fold, with its traits and the operator's name. */
export type Definition<Value = unknown> = FoldFactory<Value> & Traits<Value> & { operator: string };

export type Folds = Record<string, Definition>;
