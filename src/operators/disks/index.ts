import type { DiskEvent } from '../../events/types.js';
import type { BinOptions } from '../continuum/bins.js';
import type { Measurement } from '../measure.js';

/** The measurements of disks alone, under the names that `--measure` takes. */
export const diskMeasurements: Record<string, (options: BinOptions) => Measurement<DiskEvent, unknown>> = {};
