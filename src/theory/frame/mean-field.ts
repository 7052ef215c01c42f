import { drift, type TracerFrame } from './frame.js';
import { Jacobian } from './jacobian.js';

const TOLERANCE = 1e-10;
const MAX_ITERATIONS = 40;
const MAX_STAGES = 60;

function flatField({ sites, tracer, particles, probe }: TracerFrame): Float64Array {
  const held = probe ? (probe.lambda * particles) / (sites - particles + probe.lambda * particles) : 0;
  const field = new Float64Array(sites + 1).fill((particles - held) / (sites - 1));
  field[tracer] = 0;
  field[sites] = held;
  return field;
}

/** Undefined if it does not reach a field of probabilities. */
function newton(frame: TracerFrame, start: Float64Array): Float64Array | undefined {
  const field = start.slice();
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const step = new Jacobian(frame, field).solve(drift(frame, field));
    let longest = 0;
    let farthest = 0;
    for (let site = 0; site < field.length; site++) {
      field[site] -= step[site];
      longest = Math.max(longest, Math.abs(step[site]));
      farthest = Math.max(farthest, Math.abs(field[site] - 0.5));
    }
    // The error left is about the square of the last step.
    if (longest ** 2 < TOLERANCE) return farthest < 0.5 + 1e-6 ? field : undefined;
    if (!(farthest < 2)) return undefined;
  }
  return undefined;
}

/** The density at which `drift` vanishes; undefined if it is not found. A strong drive is reached by stages. */
export function frameMeanField(frame: TracerFrame): Float64Array | undefined {
  const fastest = Math.max(...frame.directions.flatMap(({ hop, swap }) => [hop, swap]));
  let field = flatField(frame);
  let [reached, wanted] = [0, Math.min(1, 2 / fastest)];
  for (let stage = 0; stage < MAX_STAGES; stage++) {
    const directions = frame.directions.map((way) => ({ ...way, hop: wanted * way.hop, swap: wanted * way.swap }));
    const found = newton({ ...frame, directions }, field);
    if (found && wanted === 1) return found;
    if (found) [field, reached, wanted] = [found, wanted, Math.min(1, 4 * wanted)];
    else wanted = reached + (wanted - reached) / 4;
  }
  return undefined;
}
