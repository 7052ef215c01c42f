// The paper's systems of disks, and the runs that its figures and tables share.

import type { DisksParams, FigureRun } from 'tracerflow';

export const channel = { length: 1000, particles: 99, force: 0.2, gamma: 2 };
export const bins = 40;

/** Table I as printed. Velocities are times 10³. */
export const singleFile = {
  width: 1.9,
  p: '1.11255',
  columns: [
    { particles: 49, disks: '4.16(8)', lattice: '4.032' },
    { particles: 79, disks: '2.590(46)', lattice: '2.484' },
    { particles: 99, disks: '1.994(44)', lattice: '1.960' },
  ],
};

/** Table II as printed. */
export const passing = [
  { width: 2.02, disks: '2.86(4)', p: '1.114', epsilon: '0.00037', lattice: '2.87' },
  { width: 2.05, disks: '6.64(10)', p: '1.115', epsilon: '0.00219', lattice: '7.01' },
  { width: 2.1, disks: '18.06(16)', p: '1.114', epsilon: '0.0081', lattice: '19.54' },
];

/** The whole channel. Where disks seldom pass, its density takes a time of 2·10⁵ to relax. */
export function channelRun(params: Partial<DisksParams> & { width: number }, fullTime = 2e7): FigureRun {
  return {
    model: 'disks',
    params: { ...channel, ...params, frameInterval: 10 },
    measure: ['velocity', 'density', 'pressure'],
    bins,
    ...(params.width < 2.05 ? { warmUp: 5e5, time: 4.6e6 } : { warmUp: 2e5, time: 1.5e6 }),
    fullTime,
  };
}

/** The tracer alone, for p and q. */
export function loneRun(width: number, walls: DisksParams['walls'] = 'specular'): FigureRun {
  const params = { ...channel, width, walls, particles: 0, frameInterval: 20 };
  return { model: 'disks', params, measure: ['crossings'], warmUp: 100, time: 1e6, fullTime: 1e7 };
}

/** The tracer and one bath disk, for ε. The narrower the gap, the rarer the overtakes. */
export function pairRun(width: number, walls: DisksParams['walls'] = 'specular'): FigureRun {
  const params = { ...channel, width, walls, length: 50, particles: 1, frameInterval: 20 };
  const [time, fullTime] = width < 2.05 ? [2e7, 8e7] : [5e6, 3e7];
  // A step between speedmap walls costs about twice as much.
  const share = walls === 'speedmap' ? 0.5 : 1;
  const measure = ['overtakesPerCollision', 'overtakeIntervals'];
  return { model: 'disks', params, measure, warmUp: 1e4, time: share * time, fullTime: share * fullTime };
}

export const diskChoices =
  'The paper gives no time step, and its wall thermostat is known here from an abstract only. We chose dt = 0.1, ' +
  'the exact Ornstein–Uhlenbeck kick and, unless stated, specular walls.';
