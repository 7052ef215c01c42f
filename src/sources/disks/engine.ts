import { InputError } from '../../errors.js';
import type { ContinuumBatch } from '../../events/batch.js';
import type { DisksStart, Positions } from '../../events/types.js';
import { startingArrangement } from '../../models/disks/initial.js';
import { diskCount, isBrownian, isTrapped, tracersOf } from '../../models/disks/tracers.js';
import type { DisksParams } from '../../models/disks.js';
import type { Engine, EngineFactory } from '../engine.js';
import { generatorState } from '../seed.js';
import {
  type KernelState,
  loadDisksKernel,
  putDraws,
  takeDraws,
  type UnusedDraws,
  viewBatch,
  viewState,
  viewTrapOrigins,
} from './kernel.js';

interface SavedDisks {
  steps: number;
  events: number;
  disks: KernelState;
  generator: Uint8Array;
  draws?: UnusedDraws;
  trapOrigins?: Float64Array;
}

/** Keeps a batch to a few milliseconds when events are too rare to fill it. */
const DISK_STEPS_PER_BATCH = 400_000;
/** A step's own overhead, in disks. */
const STEP_OVERHEAD = 8;

/** The number of whole steps in `time`, forgiving the round-off of a time that is meant to be a multiple of dt. */
function wholeSteps(time: number, dt: number): number {
  return Math.floor((time / dt) * (1 + 4 * Number.EPSILON) + 1e-9);
}

/** At width 2, two driven disks can wedge side by side if the walls cool them. */
function tooManyImpactsAdvice({ width, walls, dt }: DisksParams): string {
  const wedged = walls !== 'specular' && Math.abs(width - 2) < 1e-4;
  return wedged
    ? 'two disks are wedged side by side: use specular walls, a smaller force or a width further from 2'
    : `use a dt well below ${dt}`;
}

/** Puts the disks in order of x within one period. */
function placeDisks(state: KernelState, { x, y }: Pick<Positions, 'x' | 'y'>, length: number): void {
  const laps = x.map((place) => Math.floor(place / length));
  const wrapped = x.map((place, id) => place - laps[id] * length);
  state.ids.set([...x.keys()].sort((one, other) => wrapped[one] - wrapped[other]));
  for (const [slot, id] of state.ids.entries())
    [state.x[slot], state.y[slot], state.laps[slot]] = [wrapped[id], y[id], laps[id]];
}

/** Where each tracer's trap is by now. One that is not on yet will start at its tracer. */
function trapPlaces({ params, time, configuration, trapOrigins = [] }: DisksStart): number[] {
  return tracersOf(params).map((tracer, id) =>
    isTrapped(tracer) ? trapOrigins[id] + tracer.trapSpeed * time : configuration.x[id],
  );
}

function regularStart(params: DisksParams): Pick<Positions, 'x' | 'y'> {
  const centres = startingArrangement(params).centres();
  return { x: Float64Array.from(centres, ([x]) => x), y: Float64Array.from(centres, ([, y]) => y) };
}

function positionsById(state: KernelState, length: number): Positions {
  const byId = (value: (slot: number) => number): Float64Array => {
    const column = new Float64Array(state.ids.length);
    for (const [slot, id] of state.ids.entries()) column[id] = value(slot);
    return column;
  };
  return {
    ids: state.ids.toSorted(),
    x: byId((slot) => state.x[slot] + state.laps[slot] * length),
    y: byId((slot) => state.y[slot]),
    vx: byId((slot) => state.vx[slot]),
    vy: byId((slot) => state.vy[slot]),
  };
}

/** Steps hard disks, from a regular start or from what an engine saved. */
export const createDisksEngine: EngineFactory<DisksParams> = (params, seed, saved): Engine => {
  const { dt, length, frameInterval } = params;
  const kernel = loadDisksKernel(params);
  const state = viewState(kernel, diskCount(params));
  const tracers = tracersOf(params);
  const trapOrigins = viewTrapOrigins(kernel, tracers.length);
  const regular = regularStart(params);
  const stepsPerFrame = Math.round(frameInterval / dt);
  const stepsPerBatch = Math.ceil(DISK_STEPS_PER_BATCH / (state.ids.length + STEP_OVERHEAD));
  const past = saved as SavedDisks | undefined;
  let steps = past?.steps ?? 0;
  let events = past?.events ?? 0;
  const seedState = generatorState(seed);
  const generator = new Uint8Array(kernel.memory.buffer, kernel.GENERATOR.value, seedState.length);
  generator.set(past?.generator ?? seedState);
  putDraws(kernel, past?.draws);
  if (past) {
    for (const name of Object.keys(state) as (keyof KernelState)[]) state[name].set(past.disks[name]);
    trapOrigins.set(past.trapOrigins ?? []);
  } else startAfresh();
  kernel.begin(steps);

  function startAfresh(from?: DisksStart): void {
    placeDisks(state, from?.configuration ?? regular, length);
    trapOrigins.set(from ? trapPlaces(from) : regular.x.subarray(0, tracers.length));
    putDraws(kernel);
    kernel.drawVelocities();
    const { vx, vy } = from?.configuration ?? {};
    if (isBrownian(params)) addDrift();
    else if (vx && vy)
      for (const [slot, id] of state.ids.entries()) [state.vx[slot], state.vy[slot]] = [vx[id], vy[id]];
  }

  /** A Brownian velocity has no memory, so the forces must be in it from the first step on. */
  function addDrift(): void {
    for (const [slot, id] of state.ids.entries()) {
      if (id >= tracers.length) continue;
      const { force, drag, trapStiffness } = tracers[id];
      const lag = trapOrigins[id] - state.x[slot] - state.laps[slot] * length;
      state.vx[slot] += (force + trapStiffness * lag) / (params.gamma * drag);
      state.vy[slot] -= (trapStiffness * state.y[slot]) / (params.gamma * drag);
    }
  }

  function stepTo(lastStep: number): number {
    try {
      return kernel.advance(lastStep, stepsPerFrame);
    } catch (cause) {
      const when = Number((kernel.steps.value * dt).toPrecision(6));
      throw new InputError(`the step at time ${when} has too many impacts to hold; ${tooManyImpactsAdvice(params)}`, {
        cause,
      });
    }
  }

  return {
    get time(): number {
      return steps * dt;
    },
    get events(): number {
      return events;
    },
    restart(replica: number, from?: DisksStart): void {
      [steps, events] = [0, 0];
      generator.set(seedState);
      kernel.branch(replica);
      startAfresh(from);
      kernel.begin(0);
    },
    start(): DisksStart {
      const configuration = positionsById(state, length);
      return {
        kind: 'start',
        time: steps * dt,
        index: events,
        model: 'disks',
        params,
        seed,
        tracers: [...tracers.keys()],
        ...(tracers.some(isTrapped) && { trapOrigins: [...trapOrigins] }),
        configuration,
      };
    },
    advance(limit: number): ContinuumBatch | undefined {
      const lastStep = Math.min(wholeSteps(limit, dt), steps + stepsPerBatch);
      if (lastStep <= steps) return undefined;
      const count = stepTo(lastStep);
      steps = kernel.steps.value;
      events += count;
      return viewBatch(kernel, count, events - count, steps * dt);
    },
    save: (): SavedDisks => ({
      steps,
      events,
      generator: generator.slice(),
      draws: takeDraws(kernel),
      trapOrigins: trapOrigins.slice(),
      disks: Object.fromEntries(
        Object.entries(state).map(([name, view]) => [name, view.slice()]),
      ) as unknown as KernelState,
    }),
  };
};
