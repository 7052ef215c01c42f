// Imported tracks of Gaussian processes, one frame per unit time.

import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { diffusion, measure, msd, trajectory, velocity } from 'tracerflow';
import { sum } from './exact/chain.js';
import { type Random, rounded } from './random.js';
import { autoregressive } from './series.js';
import { AMPLE, observationsOf, PLATEAU_LAG, type Row, type Trial } from './trial.js';

/** Brownian motion of unit diffusion, plus stationary AR(1) modes or with steps that remember. */
export interface Motion {
  kind: string;
  relaxationTime: number;
  variance(lag: number): number;
  /** Starts a new track, and gives its position in each frame. */
  start(): () => number;
}

function withModes(kind: string, modes: { time: number; variance: number }[], random: Random): Motion {
  return {
    kind,
    relaxationTime: Math.max(0, ...modes.map(({ time }) => time)),
    variance: (lag) => 2 * lag + sum(modes, ({ time, variance }) => 2 * variance * (1 - Math.exp(-lag / time))),
    start() {
      const amplitudes = modes.map(({ time }) => autoregressive(time, random));
      let centre = 0;
      return () => {
        centre += Math.SQRT2 * random.normal();
        return centre + sum(modes, ({ variance }, at) => Math.sqrt(variance) * amplitudes[at]());
      };
    },
  };
}

export function brownian(random: Random): Motion {
  return withModes('Brownian', [], random);
}

/** Each position has an error of its own, which ties a step to the next. */
export function blurred(random: Random): Motion {
  const variance = random.logUniform(0.1, 5);
  const motion = withModes(`located with a variance of ${variance}`, [{ time: 1e-3, variance }], random);
  return { ...motion, relaxationTime: Math.max(1, variance) };
}

/** A bead of a Rouse ring, which spreads as a tracer in single file does: as √t, until the slowest mode has relaxed. */
export function singleFile(random: Random): Motion {
  const count = Math.round(random.logUniform(1, 16));
  const slowest = count ** 2 * random.logUniform(0.5, 4);
  const times = Array.from({ length: count }, (_, mode) => slowest / (mode + 1) ** 2);
  const modes = times.map((time) => ({ time, variance: 2 * time }));
  return withModes(`single file of ${2 * count + 1}`, modes, random);
}

/** The steps are AR(1), so the motion is ballistic at first. */
export function persistent(random: Random): Motion {
  const time = random.logUniform(1, 100);
  const memory = Math.exp(-1 / time);
  const stepVariance = (2 * (1 - memory)) / (1 + memory);
  return {
    kind: 'persistent',
    relaxationTime: time,
    variance: (lag) => 2 * lag - (2 * stepVariance * memory * (1 - memory ** lag)) / (1 - memory) ** 2,
    start() {
      const step = autoregressive(time, random);
      let x = 0;
      return () => {
        x += Math.sqrt(stepVariance) * step();
        return x;
      };
    },
  };
}

const MOST_FRAMES = 8000;

export function tracksTrial(motion: Motion, pooled: boolean, random: Random): Trial {
  const { kind, relaxationTime } = motion;
  const pieces = pooled ? Math.round(random.logUniform(3, 100)) : 1;
  const ample = Math.min(MOST_FRAMES, Math.max(AMPLE.events, AMPLE.relaxations * relaxationTime));
  const total = random.chance(0.5) ? random.logUniform(ample, 4 * ample) : random.logUniform(30, ample);
  const steps = Math.ceil(Math.max(Math.min(total, MOST_FRAMES) / pieces, 29));
  const drift = random.pick([0, 0.3, 2]);
  const probes = Object.entries({
    velocity: () => ({ value: drift, eventRate: 1 }),
    diffusion: () => ({ value: 1, eventRate: 1, lag: PLATEAU_LAG * relaxationTime }),
    msd: ({ lag }: Row) => ({ value: motion.variance(lag), eventRate: 1, lag }),
  });
  return {
    description: `${kind}, τ = ${rounded(relaxationTime)}: ${pieces} × ${steps + 1} frames, drift ${drift}`,
    async observe() {
      const lines = ['movie,id,frame,x,y'];
      for (let movie = 0; movie < pieces; movie++) {
        const next = motion.start();
        for (let frame = 0; frame <= steps; frame++)
          lines.push(`${movie},1,${frame},${(next() + drift * frame).toFixed(4)},0`);
      }
      const folder = await mkdtemp(join(tmpdir(), 'tracerflow-tracks-'));
      try {
        const file = join(folder, 'tracks.csv');
        await writeFile(file, `${lines.join('\n')}\n`);
        const measured = measure({ velocity: velocity(), diffusion: diffusion(), msd: msd() });
        const result = await lastValueFrom(trajectory(file, { tracer: 1, onWarning: () => {} }).pipe(measured));
        const measurements: Record<string, unknown> = result.measurements;
        const exposure = { time: steps, pieces, relaxationTime };
        return probes.flatMap(([name, truth]) =>
          observationsOf({ estimator: `${name}, imported`, truth }, measurements[name], exposure, random),
        );
      } finally {
        await rm(folder, { recursive: true });
      }
    },
  };
}
