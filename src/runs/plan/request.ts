import type { ComputedParams } from '../pipeline/variables.js';
import type { RunSettings } from './settings.js';

/** A pipeline's path, and a hash that tells whether the file was edited. */
export interface PipelineFile {
  pipeline: string;
  fingerprint: string;
}

/** What a user asked for. */
export interface RunRequest extends RunSettings {
  /** A model's name or a pipeline file. */
  target: string;
  record?: { path: string; tracerOnly: boolean };
}

/** A request with its pipeline file read in. */
export interface ResolvedRequest extends RunRequest, ComputedParams {
  pipeline?: PipelineFile;
}

/** What an earlier plan supplies to a request that leaves it out. */
export type StoredSettings = Pick<RunSettings, 'seed' | 'time' | 'warmUp' | 'precision'>;
