import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom, map } from 'rxjs';
import { density, measure, record, ssep1d, velocity } from 'tracerflow';
import { scratchFolder } from '../../helpers.js';

export const system = { length: 30, particles: 10 };
export const measurements = { velocity: velocity(), density: density() };

/** The bytes of a finished log. As objects, the same events fall into other chunks. */
export async function logOf(seed, asObjects = false) {
  const path = join(scratchFolder(), 'whole.log');
  const source = ssep1d(system, { seed, time: 6000 }).pipe(asObjects ? map((event) => event) : (events) => events);
  const result = await lastValueFrom(source.pipe(record(path), measure(measurements)));
  return { bytes: readFileSync(path), result };
}
