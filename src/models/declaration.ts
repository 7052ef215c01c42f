import type * as z from 'zod';
import type { Lattice } from './lattice/description.js';
import type { RuleTable } from './rules/table.js';

export interface Units {
  length: string;
  time: string;
  /** The unit that a density is counted per, such as a site. */
  cell: string;
  /** The units of time and of a rate, as an axis spells them out. */
  clock?: string;
  rate?: string;
}

/** A channel without sites. */
export interface Continuum {
  /** Null for a camera's finite view. */
  period: number | null;
  /** The stretch that is in view, where that is not all. */
  window?: readonly [number, number] | null;
  walls?: [number, number];
  /** Of a bath particle, and of each tracer. */
  diameter?: number;
  tracerDiameters?: number[];
  /** There is no bath. */
  alone?: boolean;
  /** Nothing can pass the tracer. */
  singleFile?: boolean;
  /** A particle that is missing from a frame may still be there. */
  losesTracks?: boolean;
  /** Pooled recordings may follow different tracers, which all have one id. */
  mixesTracers?: boolean;
}

/** What measurements, logs and reports know of a source. They ask this, and never test its name. */
export interface Declaration<Params = never> {
  readonly title: string;
  readonly units: Units;
  /** Its events were observed, not simulated. */
  readonly imported?: boolean;
  /** Its events include collisions and hits on the walls. */
  readonly impacts?: boolean;
  /** Its geometry and tracers: a model has one of the two. */
  lattice?(params: Params): Lattice;
  continuum?(params: Params): Continuum;
  /** A lattice's rules and start. */
  table?(params: Params): RuleTable;
  /** What is measured unless the user says otherwise. */
  usualMeasurements(params: Params): string[];
  /** The parameters that have no effect beside the others. Summaries leave them out. */
  unused?(params: Params): string[];
  /** A second unit in which velocities are shown. */
  otherVelocity?(params: Params): { factor: number; unit: string };
  /** A power of two near the time between two hops of one particle, where the rates need not be near 1. */
  hopTime?(params: Params): number;
  /** A rough time for the density around the tracer to relax. A run of only a few of these is never converged. */
  relaxationTime?(params: Params): number;
  /** The relaxation time of the bath's own fluctuations, if longer. It applies to measurements of the configuration. */
  mixingTime?(params: Params): number;
  /** For how long the tracer's steps stay correlated: until the bath that it disturbed has met it again, round the ring. */
  memoryTime?(params: Params): number;
}

/** A source that can be simulated. */
export interface Model<Params> extends Declaration<Params> {
  readonly summary: string;
  readonly schema: z.ZodObject;
  /** Defaults that `parse` leaves out, so that a system which does not use them keeps its seeds and its stored runs. */
  readonly implied?: Record<string, unknown>;
  /** Validates parameters, and fills in the defaults: the paper's system. */
  parse(input: unknown): Params;
  /** Warnings about valid parameters. With `transient`, those about the steady state are left out. */
  warnings(params: Params, transient?: boolean): string[];
  relaxationTime(params: Params): number;
  /** The time at which the ring's finite size begins to matter; 0 if there is no bath that can move. */
  ringTime(params: Params): number;
  /** The work in one unit of time, in attempted hops. It orders jobs, and never affects a result. */
  cost(params: Params): number;
  /** Its geometry and particles, by name: all that `before` must leave as it is. */
  setUp(params: Params): Record<string, unknown>;
  /** Where time advances in steps: one step, and the time between frames. */
  steps?(params: Params): { dt: number; frameInterval: number };
}

/** A model at some parameters, as start events, plans and results name it. */
export interface System {
  model: string;
  params: object;
  /** Present exactly if the model came from `defineLattice`. It stands in for the user's file. */
  table?: RuleTable;
}
