import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { cost, inRepository, report, scratch, tracerflow } from './harness.js';

const TRIES = 3;
const RUNS = {
  channel: 'ssep2d --time 6e5',
  ring: 'ssep1d --time 1.2e6',
  disks: 'disks --time 3e5',
  '1001 × 101 channel': 'ssep2d --length 1001 --width 101 --particles 37000 --time 1500',
};

/** The CPU seconds of a run. If it serves a live page, a viewer takes every message from first to last. */
async function cpuSecondsOf(words: string): Promise<number> {
  const times = join(scratch, 'live-time.txt');
  const child = spawn('/usr/bin/time', ['-f', '%U %S', '-o', times, ...tracerflow(words)], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let messages = '';
  child.stderr.on('data', (text) => {
    const url = String(text).match(/Live view: (\S+)/)?.[1];
    if (url) get(`${url}events`, (events) => events.on('data', (part) => (messages += part)));
  });
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(`tracerflow ${words} failed`);
  if (words.includes('--live') && !['event: clip', '"status":"Measuring'].every((part) => messages.includes(part)))
    throw new Error(`the viewer of ${words} saw nothing`);
  const [user, system] = readFileSync(times, 'utf8').split(' ').map(Number);
  return user + system;
}

async function liveView(): Promise<void> {
  for (const [name, words] of Object.entries(RUNS)) {
    const least = { plain: Infinity, live: Infinity };
    // Taken in turns, so that both meet the same disturbances.
    for (let turn = 0; turn < TRIES; turn++) {
      least.plain = Math.min(least.plain, await cpuSecondsOf(`run ${words} --seed 1`));
      least.live = Math.min(least.live, await cpuSecondsOf(`run ${words} --seed 1 --live`));
    }
    report(`speed lost to a watched live view: ${name}`, 100 * (1 - least.plain / least.live), '%', { atMost: 10 });
  }
}

function reportCost(): void {
  cost(tracerflow('run ssep2d --time 1e5 --seed 1 --out channel'));
  const script = `
    const { writeReport } = await import(${JSON.stringify(inRepository('dist/index.js'))});
    const result = JSON.parse((await import('node:fs')).readFileSync('channel/result.json', 'utf8'));
    const before = process.cpuUsage();
    await writeReport('again', result);
    const { user, system } = process.cpuUsage(before);
    console.log((user + system) / 1e6);`;
  const { output } = cost([process.execPath, '--input-type=module', '-e', script]);
  report("the default run's report, with loading Plot", Number(output), 'CPU s');
}

function millionSites(): void {
  const systems = { ring: 'ssep1d --length 1000000', channel: 'ssep2d --length 10000 --width 100' };
  for (const [name, words] of Object.entries(systems)) {
    cost(tracerflow(`run ${words} --particles 300000 --time 20 --measure density --seed 1 --out ${name}-million`));
    const { size } = statSync(join(scratch, `${name}-million`, 'report.html'));
    report(`the report of a ${name} of a million sites`, size / 1e6, 'MB', { atMost: 3 });
  }
}

export async function run(): Promise<void> {
  await liveView();
  reportCost();
  millionSites();
}
