import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { from } from 'rxjs';
import { density, diffusion, disks, measure, rate, record, replay, ssep1d, velocity } from 'tracerflow';
import { collect, scratchFolder } from '../helpers.js';

export const logPath = () => join(scratchFolder(), 'run.log');
/** The byte range of each record. */
export function recordsOf(bytes) {
  const records = [];
  for (let at = 16; at < bytes.length; at = records.at(-1).end)
    records.push({ at, type: bytes[at + 1], end: at + 26 + bytes.readUInt32BE(at + 22) });
  return records;
}

export async function sample() {
  const path = logPath();
  const events = await collect(ssep1d({ length: 10, particles: 4 }, { seed: 1, time: 12 }));
  // Events that come a few at a time make a log of several small chunks.
  const trickle = (async function* () {
    for (const event of events) {
      if (event.index % 20 === 0) await new Promise(setImmediate);
      yield event;
    }
  })();
  await collect(from(trickle).pipe(record(path)));
  const bytes = readFileSync(path);
  const read = async (changed) => {
    writeFileSync(path, changed);
    const warnings = [];
    return { events: await collect(replay(path, { onWarning: (warning) => warnings.push(warning) })), warnings };
  };
  return { events, bytes, read };
}

export const fewDisks = (time) => disks({ length: 20, width: 2.4, particles: 4, force: 1 }, { seed: 1, time });
export const all = measure({
  velocity: velocity(),
  diffusion: diffusion(),
  density: density(),
  own: rate((event) => event.index % 3),
});
