// Repeats the length-1000 systems of test/reference/disks.json, and prints each value beside the reference's.
//   npx tsx bench/disks/reference.ts [share of the reference's time, default 1]
// It takes about ten minutes of one core, and exits with 1 if anything is four standard errors out.

import { readFileSync } from 'node:fs';
import { formatColumns, formatEstimate } from '../../src/sinks/format.js';
import type { Estimate, Profile } from '../../src/statistics/estimate.js';
import { measureLikeReference, type System } from './comparison.js';

interface Known<Value = number> {
  value: Value;
  se: Value;
}

interface Entry extends System {
  burn: number;
  time: number;
  measured: Record<string, Known> & { density?: Known<number[]>; signChange?: Record<string, Known> };
}

const ALARM = 4;
const share = Number(process.argv[2] ?? 1);
const reference = JSON.parse(readFileSync(new URL('../../test/reference/disks.json', import.meta.url), 'utf8'));
const entries: Entry[] = [...reference.manyDisks, ...reference.twoDisks, ...reference.freeTracer].filter(
  ({ length, walls }) => length === 1000 && ['specular', 'thermal', 'speedmap'].includes(walls),
);
const deviations: number[] = [];

function deviation({ value, error }: Estimate, known: Known): number {
  const sigmas = (value - known.value) / Math.hypot(error ?? 0, known.se);
  if (Math.abs(sigmas) > ALARM) process.exitCode = 1;
  return sigmas;
}

const rms = (values: number[]): string =>
  Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length).toFixed(2);

function compare(name: string, ours: Estimate | Profile, known: Known | Known<number[]>): string[] {
  if (Array.isArray(ours)) {
    const { value, se } = known as Known<number[]>;
    const sigmas = ours.map((bin, at) => deviation(bin, { value: value[at], se: se[at] })).filter(Number.isFinite);
    return [
      name,
      `${sigmas.length} bins`,
      '',
      `rms ${rms(sigmas)}, worst ${Math.max(...sigmas.map(Math.abs)).toFixed(1)}`,
    ];
  }
  const { value, se } = known as Known;
  deviations.push(deviation(ours, { value, se }));
  return [
    name,
    formatEstimate(ours),
    formatEstimate({ value, error: se }),
    deviations[deviations.length - 1].toFixed(1),
  ];
}

for (const [seed, entry] of entries.entries()) {
  const { width, particles, dt, integrator, walls, burn, measured } = entry;
  const time = share * entry.time;
  const ours = await measureLikeReference(entry, { burn, time, seed, bins: measured.density?.value.length });
  const rows = Object.entries({ ...measured, ...measured.signChange })
    .filter(([name]) => name in ours)
    .map(([name, known]) => compare(name, ours[name], known as Known));
  console.log(`\nparticles ${particles}, width ${width}, ${walls}, ${integrator}, dt ${dt}, time ${time}`);
  console.log(formatColumns([['', 'here', 'reference', 'standard errors apart'], ...rows]));
}
const worst = Math.max(...deviations.map(Math.abs)).toFixed(1);
console.log(
  `\n${deviations.length} values: ${rms(deviations)} standard errors apart in the rms, and ${worst} at worst`,
);
