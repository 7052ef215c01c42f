import { LogEncoder } from '../../log/encoder.js';
import { HEAD_BYTES } from '../../log/framing.js';
import { createEngine } from '../execute.js';
import type { RunPlan } from '../plan.js';

const TRIAL_EVENTS = 200_000;
const TRIAL_BATCHES = 50;

/** The bytes that a plan's recording will take, from a short trial of the same run. */
export function expectedLogBytes(plan: RunPlan): number {
  const engine = createEngine(plan);
  let bytes = 0;
  const count = (_type: number, _until: number, payload: Uint8Array): void => {
    bytes += HEAD_BYTES + payload.length;
  };
  const encoder = new LogEncoder(engine.start(), count, { tracerOnly: plan.record?.tracerOnly });
  const headerBytes = bytes;
  for (let batches = 0; batches < TRIAL_BATCHES && engine.events < TRIAL_EVENTS; batches++) {
    const batch = engine.advance(plan.time);
    if (batch) encoder.add(batch);
  }
  encoder.flush();
  return headerBytes + (((bytes - headerBytes) * plan.time) / engine.time || 0);
}
