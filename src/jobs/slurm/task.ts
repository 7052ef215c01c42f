// What each task of an array runs: node task.js FOLDER ARRAY. It may be run any number of times.

const controller = new AbortController();
let outOfTime = false;
// The handlers come before the imports, as a signal that finds none ends the process.
for (const name of ['SIGUSR2', 'SIGTERM', 'SIGINT'] as const) {
  process.on(name, () => {
    outOfTime = name === 'SIGUSR2';
    controller.abort();
  });
}
const { messageOf } = await import('../../errors.js');
const { performJob } = await import('../perform.js');
const { JobStore } = await import('../store.js');
const { readArray } = await import('./arrays.js');
const { callSlurm } = await import('./client.js');

async function runTask(folder: string, array: string): Promise<void> {
  const { SLURM_ARRAY_JOB_ID: arrayId, SLURM_ARRAY_TASK_ID: index } = process.env;
  const job = readArray(folder, array)[Number(index)];
  if (!job) throw new Error(`${folder} has no task ${index} of ${array}: is it on a disk that this node shares?`);
  if (new JobStore(folder).result(job)) return;
  const { result, error } = await performJob(job, { folder, signal: controller.signal });
  if (!result) throw new Error(error);
  if (!result.interrupted) return;
  console.error(`checkpointed at time ${result.time} of ${job.plan.time}${outOfTime ? ', near the time limit' : ''}`);
  process.exitCode = 1;
  // SLURM_JOB_ID would name the whole array in one of its tasks.
  if (outOfTime) await callSlurm('scontrol', ['requeue', `${arrayId}_${index}`]);
}

try {
  await runTask(process.argv[2], process.argv[3]);
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}

export {};
