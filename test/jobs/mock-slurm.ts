// A cluster in this process: it answers for sbatch, squeue and scontrol, and runs two tasks at a time.
import childProcess from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { logPath } from '../../src/jobs/slurm/arrays.js';
import { PACE } from '../../src/jobs/slurm/client.js';
import { runTask } from '../../src/jobs/slurm/run-task.js';
import { replaceBuiltIn } from '../store/helpers.js';

export const TIMED_OUT = 'error: Socket timed out on send/recv operation';
const OVER_LIMIT = `sbatch: error: QOSMaxSubmitJobPerUserLimit
sbatch: error: Batch job submission failed: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)`;

/**
 * `fault(command)` may return `{ says, tookEffect }` to fail a call. `onStart(task)` may `task.stop(signal, state)`, or
 * return the state in which the task dies before it does anything.
 */
export function mockSlurm(settings = {}) {
  const cluster = {
    limit: Infinity,
    config: '',
    partitions: '',
    /** squeue's rows for the user's other jobs. */
    others: () => '',
    reason: 'None',
    fault() {},
    onStart() {},
    mayStart: () => true,
    ...settings,
  };
  const [tasks, calls, arrays, running] = [[], [], [], new Set()];
  const live = () => tasks.filter(({ state }) => state === 'PENDING' || state === 'RUNNING');

  async function run(task) {
    const controller = new AbortController();
    Object.assign(task, { state: 'RUNNING', next: undefined, starts: task.starts + 1 });
    task.stop = (signal, state) => {
      task.next = state;
      controller.abort(signal);
    };
    try {
      // As in Slurm, a task fails if its log cannot be written.
      writeFileSync(logPath(task.folder, task.array, task.id.split('_')[1]), '');
      const death = cluster.onStart(task);
      const succeeded = !death && (await runTask({ ...task, signal: controller.signal, log() {} }));
      task.state = death ?? task.next ?? (succeeded ? 'COMPLETED' : 'FAILED');
    } catch {
      task.state = task.next ?? 'FAILED';
    }
  }
  function schedule() {
    for (const task of live()
      .filter((task) => task.state === 'PENDING' && cluster.mayStart(task))
      .slice(0, 2 - running.size)) {
      const done = run(task).then(() => running.delete(done));
      running.add(done);
    }
  }
  const commands = {
    sbatch(words) {
      if (words[0] === '--version') return 'slurm';
      const option = (name) => words.findLast((word) => word.startsWith(`--${name}=`))?.slice(name.length + 3);
      const size = Number.parseInt(option('array').slice(2), 10) + 1;
      if (live().length + size > cluster.limit) throw new Error(OVER_LIMIT);
      const number = arrays.push({ size, memory: option('mem'), queued: live().length + size });
      const shared = {
        array: option('job-name'),
        folder: dirname(dirname(option('output'))),
        state: 'PENDING',
        starts: 0,
      };
      for (let index = 0; index < size; index++) tasks.push({ ...shared, id: `${number}_${index}` });
      return `${number};mock\n`;
    },
    squeue: () =>
      cluster.others() +
      tasks
        .map(({ array, id, state }) =>
          state === 'FORGOTTEN' ? '' : `${array}|${id.split('_')[1]}|${id}|${state}|${cluster.reason}\n`,
        )
        .join(''),
    scontrol(words) {
      if (words[0] !== 'requeue') return words.includes('config') ? cluster.config : cluster.partitions;
      tasks.find(({ id }) => id === words[1]).next ??= 'PENDING';
      return '';
    },
  };
  replaceBuiltIn(childProcess, 'execFile', (command, words, { env }, callback) => {
    const name = words[0] === 'requeue' || words[0] === '--version' ? words[0] : command;
    calls.push({ name, env, words });
    const fault = cluster.fault(name);
    try {
      const reply = !fault || fault.tookEffect ? commands[command](words) : '';
      if (fault) throw new Error(fault.says);
      setImmediate(callback, null, reply, '');
    } catch ({ message }) {
      setImmediate(callback, { code: 1 }, '', message);
    }
    return {};
  });

  /** As a power cut would. */
  async function halt() {
    for (const task of live())
      task.state === 'RUNNING' ? task.stop('SIGTERM', 'NODE_FAIL') : Object.assign(task, { state: 'CANCELLED' });
    await Promise.all(running);
  }
  const [scheduler, pace] = [setInterval(schedule, 2), { ...PACE }];
  Object.assign(PACE, { retries: [0, 0, 0], folder: [3, 3], queue: [0, 0], diskLag: 50 });
  vi.stubEnv('PATH', '');
  onTestFinished(async () => {
    clearInterval(scheduler);
    // Test files share a process, so the next one needs these back whatever happens here.
    await halt().finally(() => {
      Object.assign(PACE, pace);
      vi.unstubAllEnvs();
    });
  });
  return Object.assign(cluster, { tasks, calls, arrays, halt });
}
