// What the Brownian step and a large tracer cost, and how far the default step is from the limit dt → 0.

import { lastValueFrom } from 'rxjs';
import { type DisksParams, disksModel } from '../src/models/disks.js';
import { trapForce } from '../src/operators/disks/trap-force.js';
import { velocity } from '../src/operators/tracer/velocity.js';
import { resultsOf } from '../src/runs/path.js';
import { createDisksEngine } from '../src/sources/disks/engine.js';
import { disks } from '../src/sources/disks.js';
import type { Estimate } from '../src/statistics/estimate.js';
import { report } from './harness.js';

type System = Partial<DisksParams>;

const TRIES = 7;
const DISK_STEPS = 5e6;

function cpuSeconds(system: System): number {
  const params = disksModel.parse(system);
  const engine = createDisksEngine(params, 1);
  const began = process.cpuUsage();
  while (engine.advance((DISK_STEPS / (params.particles + 1)) * params.dt));
  const { user, system: kernel } = process.cpuUsage(began);
  return (user + kernel) / 1e6;
}

/** The cost of a step with a change, over that without. Taking turns exposes both to the same load. */
function costRatio(system: System, change: System): number {
  const rounds = Array.from({ length: TRIES }, () => [cpuSeconds({ ...system, ...change }), cpuSeconds(system)]);
  return Math.min(...rounds.map(([changed]) => changed)) / Math.min(...rounds.map(([, plain]) => plain));
}

const SMALL = { length: 12, width: 2.5, particles: 4 };
const SYSTEMS: System[] = [
  { ...SMALL, force: 3 },
  { ...SMALL, force: 10 },
  { ...SMALL, force: 40 },
  { ...SMALL, width: 2.1, force: 4 },
  { ...SMALL, width: 2.1, force: 15 },
  { ...SMALL, width: 2.03, force: 6 },
  { length: 40, width: 2.1, particles: 20, force: 4 },
  { length: 6, width: 3, particles: 9, force: 4 },
  { length: 5.8, width: 3, particles: 12, force: 10 },
  { ...SMALL, tracerDrag: 0.2, force: 3 },
  { ...SMALL, width: 1.5, tracerDiameter: 0.3, force: 4 },
  { ...SMALL, width: 4.3, tracerDiameter: 3, force: 8 },
  { ...SMALL, trapStiffness: 4, trapSpeed: 1 },
  { ...SMALL, trapStiffness: 10, trapSpeed: 8 },
];
const STEPS = 6e6;
const COARSER = 4;

/** The velocity, or with a trap its force. */
async function response(params: DisksParams, time: number): Promise<Estimate> {
  const measured = { response: (params.trapStiffness ? trapForce : velocity)({ sharpen: true }) };
  const source = disks({ ...params, frameInterval: 1000 * params.dt }, { seed: 1, time, onWarning: () => undefined });
  const { measurements } = await lastValueFrom(resultsOf(source, measured, { warmUp: time / 100, running: 'none' }));
  return measurements.response as Estimate;
}

/** The error is linear in the step, so a coarser run gives the limit. */
async function reportStepError(system: System): Promise<void> {
  const params = disksModel.parse({ ...system, integrator: 'brownian', gamma: 1 });
  const fine = await response(params, STEPS * params.dt);
  const coarse = await response({ ...params, dt: COARSER * params.dt }, STEPS * params.dt);
  const percent = 100 / (COARSER - 1) / fine.value;
  const error = percent * Math.hypot(fine.error ?? NaN, coarse.error ?? NaN);
  const name = `${Object.entries(system).flat().join(' ')}, dt ${params.dt}`;
  report(name, Math.abs(percent * (fine.value - coarse.value)), `± ${error.toFixed(1)} %`, {
    atMost: Number((2 + 2 * error).toFixed(1)),
  });
}

export async function run(): Promise<void> {
  for (const [name, system] of Object.entries({ dilute: {}, dense: { length: 150 } })) {
    const brownian = costRatio(system, { integrator: 'brownian' });
    report(`a Brownian step over an ou step, 100 ${name} disks`, brownian, '×', { atMost: 1.03, aim: 1 });
    const large = costRatio({ ...system, width: 4.5 }, { tracerDiameter: 3 });
    report(`a tracer of diameter 3 over one of 1, 100 ${name} disks`, large, '×', { atMost: 1.3 });
  }
  console.log("  the default Brownian step's error in the velocity, or in a trap's force:");
  for (const system of SYSTEMS) await reportStepError(system);
}
