export { continuumDensity, type Strip } from './channel/continuum.js';
export { type DiskRates, diskRates } from './disks/lattice-map.js';
export type { PredictOptions } from './options.js';
export { predict, type TheoryOf } from './predict.js';
export { uStar } from './ring/long-ring.js';
