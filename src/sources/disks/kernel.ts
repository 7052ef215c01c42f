import type { ContinuumBatch } from '../../events/batch.js';
import { kickOf } from '../../models/disks/step.js';
import { BATH_DISK, diskCount, isBrownian, tracersOf } from '../../models/disks/tracers.js';
import type { DisksParams } from '../../models/disks.js';
import { instantiate, type KernelMemory } from '../../wasm.js';
import { elementary } from './elementary.js';
import { tabulateSpeedMap } from './speed-map.js';

type Column = 'X' | 'Y' | 'VX' | 'VY' | 'ID';
type KickTerm = 'DECAY' | 'SPREAD' | 'PUSH' | 'SPRING' | 'TRAP_SPEED';
type Address =
  | Column
  | `FRAME_${Column}`
  | `EVENT_${'TIME' | 'CODE' | 'PARTICLE' | 'OTHER' | 'X' | 'Y' | 'OFFSET' | 'PX' | 'PY'}`
  | 'LAPS'
  | KickTerm
  | 'TRAP_ORIGIN'
  | 'GENERATOR'
  | `${'UNIFORMS' | 'NORMALS'}${'' | '_LEFT'}`
  | 'SPEED_MAP';
type Global = Address | 'SPEED_MAP_KNOTS' | 'FIRST_KNOT' | 'KNOT_SPACING' | 'steps' | 'frameRows';

/** The exports of kernels/disks.ts. */
export interface DisksKernel extends KernelMemory, Record<Global, { readonly value: number }> {
  setSystem(disks: number, tracers: number, length: number, width: number, walls: number, dt: number): void;
  setDisk(id: number, diameter: number, mass: number): void;
  omitCrossings(): void;
  setKick(decay: number, spread: number): void;
  drawVelocities(): void;
  branch(stream: number): void;
  begin(steps: number): void;
  advance(lastStep: number, stepsPerFrame: number): number;
}

/** What the kernel carries from one step to the next. Disks are in order of x. */
export interface KernelState {
  ids: Int32Array;
  x: Float64Array;
  laps: Float64Array;
  y: Float64Array;
  vx: Float64Array;
  vy: Float64Array;
}

/** Random numbers that are drawn but not used. Only a resume that repeats the very same events needs them. */
export interface UnusedDraws {
  words: Uint8Array;
  normals: Float32Array;
}

const WALL_RULES: Record<DisksParams['walls'], number> = { specular: 0, thermal: 1, speedmap: 2 };

let speedMap: Float64Array | undefined;

function doubles(kernel: DisksKernel, address: Address, count: number): Float64Array {
  return new Float64Array(kernel.memory.buffer, kernel[address].value, count);
}

function integers(kernel: DisksKernel, address: Address, count: number): Int32Array {
  return new Int32Array(kernel.memory.buffer, kernel[address].value, count);
}

/** A kernel that knows the parameters and has no disks yet. */
export function loadDisksKernel(params: DisksParams): DisksKernel {
  const { length, width, dt, walls } = params;
  const [tracers, count] = [tracersOf(params), diskCount(params)];
  const kernel = instantiate<DisksKernel>('disks');
  kernel.setSystem(count, tracers.length, length, width, WALL_RULES[walls], dt);
  const { expm1 } = elementary();
  for (const [id, tracer] of tracers.entries()) {
    const { decay, gain, spread, mass } = kickOf(params, tracer, expm1);
    const terms: Record<KickTerm, number> = {
      DECAY: decay,
      SPREAD: spread,
      PUSH: gain * tracer.force,
      SPRING: gain * tracer.trapStiffness,
      TRAP_SPEED: tracer.trapSpeed,
    };
    for (const [name, value] of Object.entries(terms)) doubles(kernel, name as KickTerm, tracers.length)[id] = value;
    kernel.setDisk(id, tracer.diameter, mass);
  }
  const bath = kickOf(params, BATH_DISK, expm1);
  kernel.setKick(bath.decay, bath.spread);
  for (let id = tracers.length; id < count; id++) kernel.setDisk(id, 1, bath.mass);
  // A Brownian path crosses a line infinitely often.
  if (isBrownian(params)) kernel.omitCrossings();
  if (walls === 'speedmap') {
    speedMap ??= tabulateSpeedMap(kernel.FIRST_KNOT.value, kernel.KNOT_SPACING.value, kernel.SPEED_MAP_KNOTS.value);
    doubles(kernel, 'SPEED_MAP', speedMap.length).set(speedMap);
  }
  return kernel;
}

export function viewState(kernel: DisksKernel, count: number): KernelState {
  return {
    ids: integers(kernel, 'ID', count),
    x: doubles(kernel, 'X', count),
    laps: doubles(kernel, 'LAPS', count),
    y: doubles(kernel, 'Y', count),
    vx: doubles(kernel, 'VX', count),
    vy: doubles(kernel, 'VY', count),
  };
}

/** The x of each tracer's trap at time 0. */
export function viewTrapOrigins(kernel: DisksKernel, tracers: number): Float64Array {
  return doubles(kernel, 'TRAP_ORIGIN', tracers);
}

export function takeDraws(kernel: DisksKernel): UnusedDraws {
  const { buffer } = kernel.memory;
  return {
    words: new Uint8Array(buffer, kernel.UNIFORMS.value, 8 * integers(kernel, 'UNIFORMS_LEFT', 1)[0]).slice(),
    normals: new Float32Array(buffer, kernel.NORMALS.value, integers(kernel, 'NORMALS_LEFT', 1)[0]).slice(),
  };
}

export function putDraws(kernel: DisksKernel, draws?: UnusedDraws): void {
  const { words = [], normals = [] } = draws ?? {};
  new Uint8Array(kernel.memory.buffer, kernel.UNIFORMS.value).set(words);
  new Float32Array(kernel.memory.buffer, kernel.NORMALS.value).set(normals);
  integers(kernel, 'UNIFORMS_LEFT', 1)[0] = words.length / 8;
  integers(kernel, 'NORMALS_LEFT', 1)[0] = normals.length;
}

/** The `count` events that the kernel has just written. */
export function viewBatch(kernel: DisksKernel, count: number, first: number, until: number): ContinuumBatch {
  const rows = kernel.frameRows.value;
  return {
    kind: 'continuum',
    count,
    first,
    until,
    time: doubles(kernel, 'EVENT_TIME', count),
    code: new Uint8Array(kernel.memory.buffer, kernel.EVENT_CODE.value, count),
    particle: integers(kernel, 'EVENT_PARTICLE', count),
    other: integers(kernel, 'EVENT_OTHER', count),
    x: doubles(kernel, 'EVENT_X', count),
    y: doubles(kernel, 'EVENT_Y', count),
    offset: doubles(kernel, 'EVENT_OFFSET', count),
    px: doubles(kernel, 'EVENT_PX', count),
    py: doubles(kernel, 'EVENT_PY', count),
    frames: {
      ids: integers(kernel, 'FRAME_ID', rows),
      x: doubles(kernel, 'FRAME_X', rows),
      y: doubles(kernel, 'FRAME_Y', rows),
      vx: doubles(kernel, 'FRAME_VX', rows),
      vy: doubles(kernel, 'FRAME_VY', rows),
    },
  };
}
