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
  /** The setting that gives each task a whole node, unless the user has asked for that. */
  wholeNodes?: string;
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

/** The settings of each partition that the tasks may run in. */
async function partitionsFor(options: string[]): Promise<string[]> {
  const named =
    options.findLast((option) => option.startsWith('--partition='))?.split('=')[1] ?? process.env.SBATCH_PARTITION;
  const isUsed = (line: string): boolean =>
    named?.split(',').some((name) => line.startsWith(`PartitionName=${name} `)) ?? line.includes(' Default=YES');
  return (await show('partition')).split('\n').filter(isUsed);
}

function wholeNodeSetting(config: string, partitions: string[], options: string[]): string | undefined {
  if (options.includes('--exclusive')) return undefined;
  const exclusive = /\b(OverSubscribe=EXCLUSIVE|Exclusive=(NODE|TOPO))\b/.exec(partitions.join(' '))?.[0];
  const isShared = partitions.length > 0 && partitions.every((settings) => settings.includes('OverSubscribe=FORCE'));
  return (
    exclusive ??
    (!isShared && /^SelectType\s*=\s*select\/linear/m.test(config) ? 'SelectType=select/linear' : undefined)
  );
}

function memoryGiven(config: string, [partition = '']: string[], options: string[]): number {
  const { env } = process;
  const asked =
    options.some((option) => /^--mem(=|-p)/.test(option)) ||
    Object.keys(env).some((name) => name.startsWith('SBATCH_MEM_PER_'));
  // Where memory is not scheduled, nodes often declare none, and a request for some is refused.
  if (asked || !/^SelectTypeParameters\s*=.*MEMORY/im.test(config)) return Infinity;
  // With no default, a task would be given all of a node's memory, and so have the node to itself.
  return defaultMemory(partition) || defaultMemory(config);
}

export async function readClusterLimits(slurm: SlurmOptions): Promise<ClusterLimits> {
  const config = await show('config');
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? USUAL_ARRAY_SIZE);
  const arrayLimit = Math.min(size, Number(/max_array_tasks=(\d+)/.exec(config)?.[1] ?? size));
  if (arrayLimit === 0) throw new InputError('this cluster does not allow job arrays: its MaxArraySize is 0');
  const options = sbatchOptions(slurm);
  const partitions = await partitionsFor(options);
  return {
    arrayLimit,
    memory: memoryGiven(config, partitions, options),
    wholeNodes: wholeNodeSetting(config, partitions, options),
  };
}

/** A task uses one core, and the site would charge for all of its node's. */
export function refuseWholeNodes({ wholeNodes }: ClusterLimits, tasks: number): void {
  if (!wholeNodes || tasks === 0) return;
  throw new InputError(
    `this partition gives whole nodes (${wholeNodes}), and each task would use one core of its node. Choose a shared ` +
      'one with --partition, or put the same command without --slurm in a batch script, where it fills the node. To ' +
      'take a node for each task anyway, add --sbatch=--exclusive',
  );
}
