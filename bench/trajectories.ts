// Reading speed and memory of `analyze`, beside awk adding up one column of the same file.

import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { type Cost, cost, report, scratch, tracerflow } from './harness.js';

const SPACING = 10;

/** Writes `part(0)`, `part(1)`, … until the file has this many bytes. */
function write(name: string, bytes: number, part: (index: number) => string): string {
  const path = join(scratch, name);
  const file = openSync(path, 'w');
  for (let index = 0, written = 0; written < bytes; index++) written += writeSync(file, part(index));
  closeSync(file);
  return path;
}

/** Each particle swings about its own place, far enough to pass its neighbours. */
function place(id: number, frame: number, particles: number): number {
  const x = SPACING * (id + Math.sin((Math.PI * frame) / 8 + id * id));
  return (x + SPACING * particles) % (SPACING * particles);
}

/** Wrapped positions in shuffled rows, with six digits as LAMMPS prints them. */
function writeDump(bytes: number, atoms: number): string {
  const bodies = Array.from({ length: 16 }, (_, frame) =>
    Array.from({ length: atoms }, (_, row) => {
      const id = ((row * 7919 + frame) % atoms) + 1;
      const values = [place(id, frame, atoms), Math.sin(id + frame), Math.cos(id * frame)];
      return `${id} 1 ${values.map((value) => Number(value.toPrecision(6))).join(' ')}\n`;
    }).join(''),
  );
  const bounds = (low: number, high: number): string => `${low.toExponential(16)} ${high.toExponential(16)}\n`;
  const box = `ITEM: BOX BOUNDS pp ff ff\n${bounds(0, SPACING * atoms)}${bounds(-1, 1).repeat(2)}`;
  return write(
    'run.dump',
    bytes,
    (frame) =>
      `ITEM: TIMESTEP\n${100 * frame}\nITEM: NUMBER OF ATOMS\n${atoms}\n${box}ITEM: ATOMS id type x y z\n${bodies[frame % 16]}`,
  );
}

/** A million rows in trackpy's columns. */
function writeTable(order: 'frame' | 'particle'): string {
  const [particles, frames] = [100, 10_000];
  const row = (id: number, frame: number): string =>
    `${frame * particles + id},${Math.sin(id + frame)},${place(id + 1, frame, 2 * particles)},${200 + Math.cos(id)},${frame},${id}.0\n`;
  const path = join(scratch, 'tracks.csv');
  const file = openSync(path, 'w');
  writeSync(file, ',y,x,mass,frame,particle\n');
  const [outer, inner] = order === 'frame' ? [frames, particles] : [particles, frames];
  for (let slow = 0; slow < outer; slow++) {
    const rows = Array.from({ length: inner }, (_, fast) => (order === 'frame' ? row(fast, slow) : row(slow, fast)));
    writeSync(file, rows.join(''));
  }
  closeSync(file);
  return path;
}

/** The first frames of a dump, a file to each. */
function writeSteps(path: string, count: number): string[] {
  const frames = readFileSync(path, 'latin1').split(/(?=ITEM: TIMESTEP)/, count);
  for (const [step, frame] of frames.entries()) writeFileSync(join(scratch, `step.${step}`), frame);
  return frames.map((_, step) => `step.${step}`);
}

const analyze = (...words: string[]): Cost => cost([...tracerflow('analyze --tracer 1 --json'), ...words]);
const megabytes = (path: string): number => statSync(path).size / 1e6;

export function run(): void {
  const large = writeDump(1e9, 100);
  const whole = analyze(large);
  report('1 GB dump of 100 atoms, per CPU second', megabytes(large) / whole.cpuSeconds, 'MB/s', { atLeast: 50 });
  report('  its memory', whole.megabytes, 'MB', { atMost: 250 });
  const awk = cost(['awk', '{ sum += $3 } END { print sum }', large]);
  report('  its speed over that of awk adding up x', awk.cpuSeconds / whole.cpuSeconds, '×');
  for (const atoms of [10, 100_000]) {
    const path = writeDump(2e8, atoms);
    const { cpuSeconds, megabytes: memory } = analyze(path);
    report(`200 MB dump of ${atoms} atoms`, megabytes(path) / cpuSeconds, 'MB/s', { atLeast: 50 });
    report('  its memory', memory, 'MB', { atMost: 250 });
  }
  const text = megabytes(writeDump(2e8, 100));
  execFileSync('gzip', ['-1', large]);
  const packed = analyze(`${large}.gz`);
  rmSync(`${large}.gz`);
  report('200 MB dump, gzipped, in MB of text', text / packed.cpuSeconds, 'MB/s');
  report('  its memory', packed.megabytes, 'MB', { atMost: 250 });
  const short = writeDump(4e7, 100);
  const [joined, steps] = [analyze(short), analyze(...writeSteps(short, 10_000))];
  report('10,000 files of one step and 100 atoms', steps.cpuSeconds, 's');
  report('  their memory', steps.megabytes, 'MB', { atMost: 250 });
  report('  their time over that of one file', steps.cpuSeconds / joined.cpuSeconds, '×');
  report(
    'three tracers pooled, time over that of one',
    analyze(short, '--tracer', '2,3').cpuSeconds / joined.cpuSeconds,
    '×',
  );
  for (const order of ['frame', 'particle'] as const) {
    const table = analyze(writeTable(order));
    report(`table of a million rows in order of ${order}`, table.cpuSeconds, 's');
    report('  its memory', table.megabytes, 'MB');
  }
}
