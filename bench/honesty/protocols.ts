// The ways in which a simulated system is run: for a fixed time, to a precision, or as replicas.

import { lastValueFrom } from 'rxjs';
import { type Pipeline, sweep } from 'tracerflow';
import { type Random, rounded } from './random.js';
import { AMPLE, observationsOf, type Row, type Trial, type Truth } from './trial.js';

export interface System {
  kind: string;
  model: NonNullable<Pipeline['model']>;
  params: NonNullable<Pipeline['params']>;
  relaxationTime: number;
  /** The longer of that and the wait for the rarest kind of event. */
  slowestTime: number;
  /** A shorter run is refused. */
  shortestTime?: number;
  /** The cost of a unit of time, in lattice moves. */
  work: number;
}

/** A measurement with its exact values. */
export interface Probe {
  estimator: string;
  detail?: string;
  measurement: Pipeline['measurements'][string];
  /** The member to judge, if it gives a record. */
  part?: string;
  truth(row: Row): Truth;
}

/** Gives nothing for a system that it does not apply to. `time` is what each run will measure. */
export type Quantity<Of extends System> = (system: Of, random: Random, time: number) => Probe | undefined;

export type Protocol = 'fixed' | 'precision' | 'few' | 'many';

const MOST_WORK = 4e5;
const WARM_UP_RELAXATIONS = 10;
const PROBES_PER_RUN = 4;

/** From far too short to ample. */
function drawTime({ relaxationTime, slowestTime }: System, random: Random, ampleShare: number): number {
  const ample = AMPLE.relaxations * slowestTime;
  return random.chance(ampleShare) ? random.logUniform(ample, 6 * ample) : random.logUniform(3 * relaxationTime, ample);
}

function drawSpan(system: System, protocol: Protocol, random: Random): Record<'time' | 'warmUp' | 'replicas', number> {
  const replicas =
    protocol === 'few' ? random.integer(2, 6) : protocol === 'many' ? Math.round(random.logUniform(10, 80)) : 1;
  const affordable = MOST_WORK / system.work / replicas;
  const shared = drawTime(system, random, protocol === 'precision' ? 1 : 0.4) / replicas;
  const least = replicas > 1 ? random.logUniform(3, 300) * system.relaxationTime : 0;
  const time = rounded(Math.min(Math.max(shared, least, system.shortestTime ?? 0), affordable));
  const settled = WARM_UP_RELAXATIONS * system.relaxationTime;
  // A ninth of what is measured is the default warm-up.
  const byDefault = settled > affordable || (protocol !== 'precision' && random.chance(0.25));
  return { time, warmUp: rounded(byDefault ? time / 9 : settled), replicas };
}

/** The loosest targets stop a run as soon as it is called converged. */
function drawPrecision({ estimator }: Probe, random: Random): number | string {
  return random.chance(0.3) ? 1e3 : `${random.logUniform(estimator.endsWith('sharpened') ? 0.01 : 2, 50)}%`;
}

export function simulatedTrial<Of extends System>(
  drawSystem: (random: Random) => Of,
  quantities: Quantity<Of>[],
  protocol: Protocol,
  random: Random,
): Trial {
  const system = drawSystem(random);
  const { kind, model, params, relaxationTime } = system;
  const { time, warmUp, replicas } = drawSpan(system, protocol, random);
  const applicable = quantities.flatMap((quantity) => quantity(system, random, time) ?? []);
  if (applicable.length === 0) return simulatedTrial(drawSystem, quantities, protocol, random);
  const probes = random.sample(applicable, protocol === 'precision' ? 1 : PROBES_PER_RUN);
  const target = probes[0].part ? `m0.${probes[0].part}` : 'm0';
  const settings = {
    ...{ time: warmUp + time, warmUp, seed: random.seed() },
    ...(replicas > 1 && { replicas }),
    ...(protocol === 'precision' && { precision: { [target]: drawPrecision(probes[0], random) } }),
  };
  return {
    description: `${kind}, τ = ${rounded(relaxationTime)}: ${typeof model === 'string' ? model : ''} ${JSON.stringify({ params, ...settings })}`,
    async observe() {
      const measurements = Object.fromEntries(probes.map(({ measurement }, at) => [`m${at}`, measurement]));
      const result = await lastValueFrom(
        sweep({ model, params, measurements }, { ...settings, workers: 1, onWarning: () => {} }),
      );
      // A run that a precision stops is judged by its cap: with an ample one, it must end converged.
      const exposure = { time, pieces: replicas, relaxationTime };
      return probes.flatMap((probe, at) => {
        const measured = result.measurements[`m${at}`] as Record<string, unknown>;
        const detail = [probe.detail, probe.part, result.time < settings.time && `stopped at ${rounded(result.time)}`];
        const named = { ...probe, detail: detail.filter(Boolean).join(' ') };
        return observationsOf(named, probe.part ? measured[probe.part] : measured, exposure, random);
      });
    },
  };
}
