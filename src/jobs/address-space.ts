// Login nodes limit a process's address space (ulimit -v), and Slurm hands that limit on to tasks. Node reserves 10 GB
// of it for each kernel, unless it is started with flags that no running process can take up.

import { readFileSync } from 'node:fs';
import { constants } from 'node:os';

const [PAGE, MB, GB] = [2 ** 16, 2 ** 20, 2 ** 30];
/** The address space that Node itself takes, with the thread that loads pipelines; and how many kernels a thread has. */
const [MAIN_BYTES, WORKER_BYTES, KERNELS] = [1.75 * GB, GB, 5];

/** What a worker takes on top to load a pipeline file, in a further thread with WebAssembly of its own. */
const PIPELINE_BYTES = 0.75 * GB;

/** In bytes. */
function addressLimit(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** A kernel reserves all that it may grow to. The least here is enough for the largest lattice. */
const kernelBytes = (limit: number): number => Math.min(4 * GB, Math.max(256 * MB, limit / 128));

/** Under a limit, a worker reserves this much for its machine code, and not the usual 512 MB. */
export function workerLimits(): { codeRangeSizeMb?: number } {
  return addressLimit() === Infinity ? {} : { codeRangeSizeMb: 64 };
}

/** A thread too many would end the whole process. */
export function mostWorkers(loadPipelines: boolean): number {
  const limit = addressLimit();
  const kernels = KERNELS * kernelBytes(limit);
  return Math.max(
    1,
    Math.floor((limit - MAIN_BYTES - kernels) / (WORKER_BYTES + kernels + (loadPipelines ? PIPELINE_BYTES : 0))),
  );
}

/**
 * Under a limit, runs this program again with the flags that fit it, passes on `signals`, and exits as that does.
 * Otherwise returns at once.
 */
export async function fitAddressSpace(signals: readonly NodeJS.Signals[]): Promise<void> {
  const limit = addressLimit();
  if (limit === Infinity) return;
  // src/wasm.ts calls freeKernels.
  const flags = [
    '--disable-wasm-trap-handler',
    `--wasm-max-mem-pages=${Math.floor(kernelBytes(limit) / PAGE)}`,
    '--expose-gc-as=freeKernels',
  ];
  if (flags.every((flag) => process.execArgv.includes(flag))) {
    // If the first process is killed, this one must not go on unseen.
    process.on('disconnect', () => process.kill(process.pid, 'SIGTERM')).channel?.unref();
    return;
  }
  const { fork } = await import('node:child_process');
  // The C library would reserve 64 MB for each of Node's many threads.
  const env = { MALLOC_ARENA_MAX: '2', ...process.env };
  const child = fork(process.argv[1], process.argv.slice(2), { execArgv: [...process.execArgv, ...flags], env });
  for (const name of signals) process.on(name, () => child.kill(name));
  await new Promise(() =>
    child.on('exit', (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code)),
  );
}
