// Commands are repeated on a disk and a cluster that fail at seeded moments. A kill is a copy of the folder at that
// moment, put back once the command has ended. A power cut also loses some of what was never synced.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { rate, replay } from 'tracerflow';
import { expect, test } from 'vitest';
import { performJob } from '../../src/jobs/perform.js';
import { executeRun } from '../../src/runs/execute.js';
import { withRun } from '../../src/runs/run-folder.js';
import { writeResultFiles } from '../../src/sinks/result-files.js';
import { backEndFor } from '../../src/studies/choose-back-end.js';
import { withSweep } from '../../src/studies/sweep-folder.js';
import { runSweep } from '../../src/studies/sweep-results.js';
import { scratchFolder } from '../helpers.js';
import { mockSlurm, TIMED_OUT } from '../jobs/mock-slurm.js';
import { replaceBuiltIn } from './helpers.js';

const real = { ...fs };

function chance(seed) {
  let count = 0;
  const random = () => createHash('md5').update(`${seed} ${count++}`).digest().readUInt32LE() / 2 ** 32;
  return { random, pick: (choices) => choices[Math.floor(random() * choices.length)] };
}

const filesIn = (root) =>
  real.readdirSync(root, { recursive: true }).filter((name) => real.statSync(join(root, name)).isFile());

/** Until the test ends, calls `beforeWrite` before each change to the disk, and follows what has been synced. */
function watchDisk(beforeWrite) {
  const synced = new Map();
  const atMost = (file, size) => {
    const { ino } = real.fstatSync(file);
    synced.set(ino, Math.min(size, synced.get(ino) ?? 0));
  };
  const after = {
    openSync: (file, _, flags) => String(flags).startsWith('w') && atMost(file, 0),
    ftruncateSync: (_, file, size) => atMost(file, size),
    fsyncSync: (_, file) => synced.set(real.fstatSync(file).ino, real.fstatSync(file).size),
  };
  let inside = false;
  for (const name of [
    'openSync',
    'writeFileSync',
    'writeSync',
    'writevSync',
    'ftruncateSync',
    'fsyncSync',
    'renameSync',
    'rmSync',
  ])
    replaceBuiltIn(fs, name, (...words) => {
      if (inside) return real[name](...words);
      inside = true;
      try {
        if (name !== 'openSync') beforeWrite(name);
        // A real sync would only cost time.
        const result = name === 'fsyncSync' ? undefined : real[name](...words);
        after[name]?.(result, ...words);
        return result;
      } finally {
        inside = false;
      }
    });
  return synced;
}

/** Runs `command` through faults, and then once in peace. Returns what it gave each time that it claimed to be done. */
async function repeatThroughFaults(seed, command, { attempts, odds, cluster, seen }) {
  const { random, pick } = chance(seed);
  const root = scratchFolder();
  const results = [];
  let [armed, image, controller, clock] = [false, undefined, undefined, 0];
  // Checkpoints fall due at random, and the length of a slice of work does not depend on this machine.
  replaceBuiltIn(performance, 'now', () => {
    clock += random() < 0.1 ? 4000 : 3;
    return clock;
  });

  const crash = (powerCut) => {
    image = filesIn(root).map((name) => {
      const bytes = real.readFileSync(join(root, name));
      const safe = Math.min(bytes.length, synced.get(real.statSync(join(root, name)).ino) ?? 0);
      const kept = powerCut ? safe + Math.floor(random() * (bytes.length - safe)) : bytes.length;
      // The lock is now that of a process that has gone.
      return [
        name.replace(`@${process.pid}@`, '@4194305@'),
        pick([true, false]) ? bytes.subarray(0, kept) : bytes.fill(0, kept),
        safe,
      ];
    });
    armed = false;
    controller.abort();
  };
  const fail = (code) => {
    throw Object.assign(new Error(code), { code });
  };
  const faults = {
    kill: () => crash(false),
    'power cut': () => crash(true),
    'Ctrl-C': () => controller.abort(),
    'failing write': (name) => name !== 'rmSync' && fail(name === 'renameSync' ? 'EPERM' : 'ENOSPC'),
  };
  const strike = (kinds, likelihood, ...words) => {
    if (!armed || random() > likelihood) return undefined;
    // Each kind has a turn before any has a second.
    const kind = Object.keys(kinds).find((name) => !seen.has(name)) ?? pick(Object.keys(kinds));
    seen.add(kind);
    return kinds[kind](...words);
  };
  const synced = watchDisk((name) => strike(faults, odds, name));
  const ofCommands = {
    'lost request': () => ({ says: TIMED_OUT }),
    'lost reply': () => ({ says: TIMED_OUT, tookEffect: true }),
    refusal: () => ({ says: 'Access/permission denied' }),
  };
  const ofTasks = {
    warning: (task) => task.stop('SIGUSR2'),
    'time limit': (task) => task.stop('SIGTERM', 'TIMEOUT'),
    cancellation: (task) => task.stop('SIGTERM', 'CANCELLED'),
    'failed node': () => 'NODE_FAIL',
  };
  if (cluster)
    Object.assign(cluster, { fault: () => strike(ofCommands, 0.15), onStart: (task) => strike(ofTasks, 0.4, task) });

  for (let attempt = 0; attempt <= attempts; attempt++) {
    [armed, image, controller] = [attempt < attempts, undefined, new AbortController()];
    const result = await command(root, controller.signal).catch((error) => {
      if (attempt === attempts || !/the disk is full|failed: (Access|error: Socket)/.test(error.message)) throw error;
    });
    if (result && !result.interrupted && !result.failures && !image) results.push(result);
    armed = false;
    // What the last faults did to tasks must not be left for the peaceful command to report.
    if (image || attempt === attempts - 1) await cluster?.halt();
    if (!image) continue;
    for (const name of filesIn(root)) real.rmSync(join(root, name));
    for (const [name, bytes, safe] of image) {
      real.mkdirSync(dirname(join(root, name)), { recursive: true });
      real.writeFileSync(join(root, name), bytes);
      synced.set(real.statSync(join(root, name)).ino, safe);
    }
  }
  return { root, results };
}

const storedIn = (root) =>
  Object.fromEntries(
    real
      .readdirSync(join(root, 'out'))
      .flatMap((name) =>
        /\.(json|csv)$/.test(name) && name !== 'run.json'
          ? [[name, real.readFileSync(join(root, 'out', name), 'utf8')]]
          : [],
      ),
  );

async function expectUnbroken(command, { seeds, kinds, ...options }, alsoOf = async () => undefined) {
  const calm = scratchFolder();
  const unbroken = await command(calm);
  const expected = [storedIn(calm), await alsoOf(calm)];
  const seen = new Set();
  for (let seed = 1; seed <= seeds; seed++) {
    const { root, results } = await repeatThroughFaults(seed, command, { ...options, seen });
    expect(results.length, `seed ${seed}`).toBeGreaterThan(0);
    for (const result of results) expect(result, `seed ${seed}`).toEqual(unbroken);
    expect([storedIn(root), await alsoOf(root)], `seed ${seed}`).toEqual(expected);
  }
  expect(seen.size).toBe(kinds);
}

const publish = (folder, result) => {
  if (!result.interrupted) writeResultFiles(folder, result);
  return result;
};
const ring = {
  target: 'ssep1d',
  model: 'ssep1d',
  params: { length: 12, particles: 5 },
  seed: 1,
  measure: ['velocity', 'density'],
};

test.each([
  { ...ring, time: 1e4 },
  { target: 'disks', model: 'disks', params: { length: 20, particles: 4 }, seed: 1, time: 5e3, measure: ['velocity'] },
])('a recorded run of $model ends as the unbroken one, and so does its log', async (request) => {
  const command = (root, signal) => {
    const [folder, record] = [join(root, 'out'), { path: join(root, 'run.log'), tracerOnly: false }];
    return withRun({ ...request, record }, { folder }, async (plan, options) =>
      publish(folder, await executeRun(plan, { ...options, signal })),
    );
  };
  const replayed = async (root) => {
    const onWarning = (message) => expect.fail(message);
    const digest = rate(({ time, index, particle = 0 }) => Math.sin(time * 1e3 + index + 7 * particle));
    return lastValueFrom(replay(join(root, 'run.log'), { onWarning }).pipe(digest));
  };
  await expectUnbroken(command, { seeds: 4, attempts: 6, odds: 0.08, kinds: 4 }, replayed);
});

const sweepOn = (backEnd) => (root, signal) => {
  const folder = join(root, 'out');
  const request = { ...ring, time: 2e3, axes: [[{ p: 1 }, { p: 2 }, { p: 3 }]], replicas: 2 };
  return withSweep(request, { kind: 'sweep', folder }, async (plan) =>
    publish(folder, await runSweep(plan, { folder, backEnd, signal, workers: 4 })),
  );
};

test('a sweep ends as the unbroken one', async () => {
  // What each worker does, but where the faults reach it.
  async function* run(jobs, { folder, signal }) {
    for (const job of jobs) if (!signal?.aborted) yield { ...(await performJob(job, { folder, signal })), job };
  }
  await expectUnbroken(sweepOn({ ...backEndFor(), run }), { seeds: 4, attempts: 6, odds: 0.04, kinds: 4 });
});

test('a sweep on Slurm ends as the unbroken one', async () => {
  const cluster = mockSlurm({ limit: 2 });
  await expectUnbroken(sweepOn(backEndFor({})), { seeds: 6, attempts: 6, odds: 0.015, kinds: 11, cluster });
});
