export { InputError } from './errors.js';
export type { LatticeState } from './events/lattice-state.js';
export type {
  CollisionEvent,
  CrossingEvent,
  DiskEvent,
  EndEvent,
  ExchangeEvent,
  FrameEvent,
  HopEvent,
  LatticeEvent,
  OvertakeEvent,
  StartEvent,
  TracerEvent,
  TrajectoryEvent,
  WallEvent,
} from './events/types.js';
export type { DisksParams } from './models/disks.js';
export type { Ssep1dParams, Ssep2dParams } from './models/lattice.js';
export type { Result } from './models/result.js';
export { defineMeasurement } from './operators/define-measurement.js';
export { density } from './operators/density.js';
export { diffusion } from './operators/diffusion.js';
export type { FrameState } from './operators/fold/observe.js';
export { histogram } from './operators/histogram.js';
export { bathCurrent, totalCurrent } from './operators/lattice/currents.js';
export { wallDensity } from './operators/lattice/wall-density.js';
export { type Measurement, measure } from './operators/measure.js';
export { rate } from './operators/rate.js';
export { timeAverage } from './operators/time-average.js';
export { tracerPath } from './operators/tracer-path.js';
export { untilPrecision } from './operators/until-precision.js';
export { velocity } from './operators/velocity.js';
export { warmUp } from './operators/warm-up.js';
export { definePipeline, type Pipeline } from './runs/pipeline.js';
export { record } from './sinks/record.js';
export { toTable } from './sinks/table.js';
export { ssep1d, ssep2d } from './sources/lattice.js';
export { replay } from './sources/replay.js';
export type { Estimate, Profile } from './statistics/estimate.js';
