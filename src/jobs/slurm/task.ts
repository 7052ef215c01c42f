// What each task of an array runs: node task.js FOLDER ARRAY.

const SIGNALS = ['SIGUSR2', 'SIGTERM', 'SIGINT'] as const;
const controller = new AbortController();
// The handlers come before the imports, as a signal that finds none ends the process.
for (const name of SIGNALS) process.on(name, () => controller.abort(name));
await (await import('../address-space.js')).fitAddressSpace(SIGNALS);
const { messageOf } = await import('../../errors.js');
const { runTask } = await import('./run-task.js');

try {
  const [folder, array] = process.argv.slice(2);
  // SLURM_JOB_ID would name the whole array in one of its tasks.
  const id = `${process.env.SLURM_ARRAY_JOB_ID}_${process.env.SLURM_ARRAY_TASK_ID}`;
  if (!(await runTask({ folder, array, id, signal: controller.signal, log: console.error }))) process.exitCode = 1;
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}

export {};
