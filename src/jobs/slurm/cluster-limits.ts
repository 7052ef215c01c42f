import { InputError } from '../../errors.js';
import { callSlurm, TransientError } from './client.js';
import { type SlurmOptions, sbatchOptions } from './options.js';

/** MaxArraySize where a site does not set it. */
const USUAL_ARRAY_SIZE = 1001;

/** What a submission must know of a cluster. */
export interface ClusterLimits {
  /** The most tasks that one array may have. */
  arrayLimit: number;
  /** The megabytes that a task can count on unasked. Infinite where the user has asked, or memory is not scheduled. */
  memory: number;
}

/** Empty where a cluster does not let users see its settings. */
function show(...words: string[]): Promise<string> {
  return callSlurm('scontrol', ['--oneliner', 'show', ...words]).catch((error) => {
    if (error instanceof TransientError) throw error;
    return '';
  });
}

function defaultMemory(settings: string): number {
  return Number(/\bDefMemPer(?:CPU|Node)\s*=\s*(\d+)/.exec(settings)?.[1] ?? 0);
}

async function memoryGiven(config: string, slurm: SlurmOptions): Promise<number> {
  const { env } = process;
  const options = sbatchOptions(slurm);
  const asked =
    options.some((option) => /^--mem(=|-p)/.test(option)) ||
    Object.keys(env).some((name) => name.startsWith('SBATCH_MEM_PER_'));
  // Where memory is not scheduled, nodes often declare none, and a request for some is refused.
  if (asked || !/^SelectTypeParameters\s*=.*MEMORY/im.test(config)) return Infinity;
  const named = options.findLast((option) => option.startsWith('--partition='))?.split('=')[1] ?? env.SBATCH_PARTITION;
  const partition = (await show('partition'))
    .split('\n')
    .find((line) => (named ? line.startsWith(`PartitionName=${named} `) : line.includes(' Default=YES')));
  // With no default, a task would be given all of a node's memory, and so have the node to itself.
  return defaultMemory(partition ?? '') || defaultMemory(config);
}

export async function readClusterLimits(slurm: SlurmOptions): Promise<ClusterLimits> {
  const config = await show('config');
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? USUAL_ARRAY_SIZE);
  const arrayLimit = Math.min(size, Number(/max_array_tasks=(\d+)/.exec(config)?.[1] ?? size));
  if (arrayLimit === 0) throw new InputError('this cluster does not allow job arrays: its MaxArraySize is 0');
  return { arrayLimit, memory: await memoryGiven(config, slurm) };
}
