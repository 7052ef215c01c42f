import type { Estimate, Profile } from '../../statistics/estimate.js';
import type { Axis } from '../report/figure/types.js';

export type Row = Record<string, unknown>;
export type EstimateRow = Estimate & Row;

/** What every quantity has, whatever its shape. */
export interface Named {
  name: string;
  /** The operator that measured it, with the member of a record: `crossings.p`. */
  operator: string;
  /** The label and unit of its value. */
  axis: Axis;
}

/** One estimate, or a bare number, which has no error. */
export interface Scalar extends Named {
  shape: 'scalar' | 'number';
  estimate: Estimate;
  theory?: Estimate;
  /** A second unit to show it in, as lattice time is for disks. */
  otherUnit?: { factor: number; unit: string };
}

/** What the x of a profile means. */
export interface Positions {
  x: Axis;
  /** Whether x is a distance from the tracer, as it is not in a histogram. */
  aboutTracer: boolean;
  /** Whether that distance counts lattice sites. */
  onSites: boolean;
  /** No bath particle comes closer to the tracer than this. */
  hardCore: number;
  /** Whether it is the bath's usual density, which is shown with its mean. */
  isDensity: boolean;
  /** The letter, if it is the density of one. */
  letter?: string;
  /** Whether the bins are spaced by factors. */
  logSpaced: boolean;
}

/** Estimates against x. A map has several values of y too. */
export interface ProfileQuantity extends Named, Positions {
  shape: 'profile' | 'map';
  rows: Profile;
  theory?: Profile;
}

/** An ensemble's profile or map at each of its times. */
export interface ProfilesByTime extends Named, Positions {
  shape: 'profilesByTime';
  rows: EstimateRow[];
  theory?: EstimateRow[];
}

/** Estimates against time, lag or any other column. An ensemble's cumulants have a curve for each order. */
export interface EstimateSeries extends Named {
  shape: 'series' | 'cumulants';
  rows: EstimateRow[];
  theory?: EstimateRow[];
  /** The column along the x axis. Without one, rows go by their index. */
  against?: string;
  /** The columns that tell its curves apart. */
  groupedBy: string[];
  x: Axis;
  logSpaced: boolean;
}

/** Rows of numbers without errors, such as a path. */
export interface NumberColumns extends Named {
  shape: 'columns';
  value: Row[];
  against: string;
  /** The columns that are drawn against that one. */
  columns: string[];
  /** The column that says which replica or piece a row is from. */
  part?: string;
  x: Axis;
}

/** Numbers in an array or a typed array. */
export interface NumberList extends Named {
  shape: 'list';
  value: ArrayLike<number>;
  x: Axis;
}

/** A user's value that has none of the other shapes. */
export interface PlainData extends Named {
  shape: 'plain';
  value: unknown;
}

export type RowsQuantity = ProfileQuantity | ProfilesByTime | EstimateSeries;
export type DataQuantity = NumberColumns | NumberList | PlainData;

/** One measurement of a result, with its theory and all that is needed to show it. */
export type Quantity = Scalar | RowsQuantity | DataQuantity;

export function isScalar(quantity: Quantity): quantity is Scalar {
  return quantity.shape === 'scalar' || quantity.shape === 'number';
}

export function isProfileOrMap(quantity?: Quantity): quantity is ProfileQuantity {
  return quantity?.shape === 'profile' || quantity?.shape === 'map';
}

export function isData(quantity: Quantity): quantity is DataQuantity {
  return quantity.shape === 'columns' || quantity.shape === 'list' || quantity.shape === 'plain';
}
