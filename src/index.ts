export { InputError } from './errors.js';
export type { LatticeState } from './events/lattice/occupancy.js';
export { latticeStart } from './events/lattice/own-source.js';
export type {
  ChangeEvent,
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
export type { PooledResult } from './jobs/pooling/pool-results.js';
export type { DisksParams } from './models/disks.js';
export type { Ssep1dParams, Ssep2dParams } from './models/lattice/description.js';
export type { Result } from './models/result.js';
export { average } from './operators/average.js';
export { derive } from './operators/compose/derive.js';
export { given } from './operators/compose/given.js';
export { windowed } from './operators/compose/windowed.js';
export { defineMeasurement } from './operators/custom/define-measurement.js';
export { histogram } from './operators/custom/histogram.js';
export { rate } from './operators/custom/rate.js';
export { rateProfile } from './operators/custom/rate-profile.js';
export { timeAverage } from './operators/custom/time-average.js';
export { waitingTimes } from './operators/custom/waiting-times.js';
export { density } from './operators/density.js';
export { collisionRate } from './operators/disks/collision-rate.js';
export { crossings } from './operators/disks/crossings.js';
export { overtakeIntervals } from './operators/disks/overtake-intervals.js';
export { overtakeRate } from './operators/disks/overtake-rate.js';
export { overtakesPerCollision } from './operators/disks/overtakes-per-collision.js';
export { trapForce } from './operators/disks/trap-force.js';
export { velocityFromOvertakes } from './operators/disks/velocity-from-overtakes.js';
export { wallPressure } from './operators/disks/wall-pressure.js';
export type { FrameState } from './operators/fold/observe.js';
export { autocorrelation } from './operators/lags/autocorrelation.js';
export { msd } from './operators/lags/msd.js';
export { currentField } from './operators/lattice/current-field.js';
export { bathCurrent, totalCurrent } from './operators/lattice/currents.js';
export { integratePressure, pressureLambdas } from './operators/lattice/integrate-pressure.js';
export { rowShare } from './operators/lattice/row-share.js';
export { wallDensity } from './operators/lattice/wall-density.js';
export { type Measurement, measure } from './operators/measure.js';
export { diffusion } from './operators/tracer/diffusion.js';
export { gap } from './operators/tracer/gap.js';
export { tracerPath } from './operators/tracer/tracer-path.js';
export { velocities } from './operators/tracer/velocities.js';
export { velocity } from './operators/tracer/velocity.js';
export { cumulants } from './operators/transient/cumulants.js';
export { displacementDensity } from './operators/transient/profiles.js';
export { snapshot } from './operators/transient/snapshot.js';
export { untilPrecision } from './operators/until-precision.js';
export { warmUp } from './operators/warm-up.js';
export { type LiveOptions, live } from './runs/live.js';
export { definePipeline, type Pipeline } from './runs/pipeline.js';
export { record } from './sinks/record.js';
export { writeReport } from './sinks/report/write-report.js';
export { toTable } from './sinks/to-table.js';
export { defineLattice, type LatticeModel } from './sources/define-lattice.js';
export { disks } from './sources/disks.js';
export { ssep1d, ssep2d } from './sources/lattice.js';
export { replay } from './sources/replay.js';
export type { SourceOptions } from './sources/simulate.js';
export { type TrajectoryOptions, trajectory } from './sources/trajectory.js';
export type { Estimate, Profile } from './statistics/estimate.js';
export { type Calibration, calibrate } from './studies/calibrate.js';
export { ensemble } from './studies/ensemble.js';
export { defineFigure, type FigureRun } from './studies/figures/define-figure.js';
export type { Comparison } from './studies/figures/verdict.js';
export { type SweepOptions, sweep } from './studies/sweep.js';
