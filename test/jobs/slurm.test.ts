import { cpSync } from 'node:fs';
import { userInfo } from 'node:os';
import { sweep, velocity } from 'tracerflow';
import { describe, expect, test, vi } from 'vitest';
import { replicate } from '../../src/jobs/points.js';
import { arraysIn, readArray } from '../../src/jobs/slurm/arrays.js';
import { onSlurm as slurmBackEnd } from '../../src/jobs/slurm/back-end.js';
import { pack } from '../../src/jobs/slurm/packing.js';
import { runTask } from '../../src/jobs/slurm/run-task.js';
import { JobStore } from '../../src/jobs/store.js';
import { planRun } from '../../src/runs/plan.js';
import { collect, inRepository, scratchFolder } from '../helpers.js';
import { measured } from './gated-pipeline.js';
import { mockSlurm, TIMED_OUT } from './mock-slurm.js';

const small = { params: { length: 12, particles: 5 }, time: 200, seed: 1, measure: ['velocity'] };
const grid = (count) => ({ vary: { epsilon: Array.from({ length: count }, (_, step) => step / 8) } });
const points = async (options, target = 'ssep1d') => measured(await collect(sweep(target, { ...small, ...options })));
const onSlurm = (options) => points({ slurm: true, out: scratchFolder(), ...options });
/** The same sweep in this thread. */
const here = (options) =>
  points({ ...options, measure: undefined }, { model: 'ssep1d', measurements: { velocity: velocity() } });
async function noticesOf(count) {
  const notices = [];
  const { jobs } = replicate(planRun({ model: 'ssep1d', ...small }), count);
  for await (const { error } of slurmBackEnd(
    jobs,
    {},
    { folder: scratchFolder(), onNotice: (text) => notices.push(text) },
  ))
    expect(error).toBeUndefined();
  return notices;
}
/** Fails the first few calls of a command. */
const failing = (command, times, fault) => (name) => (name === command && times-- > 0 ? fault : undefined);
const sizesOf = ({ arrays }) => arrays.map(({ size }) => size);
const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

test('a sweep larger than MaxSubmitJobs fills the queue, and is topped up as tasks end', async () => {
  // Nothing starts before the queue is first read, and the first task waits until all are submitted.
  const mayStart = ({ id }) =>
    id === '1_0' ? cluster.tasks.length === 16 : cluster.calls.some(({ name }) => name === 'squeue');
  const cluster = mockSlurm({ limit: 7, mayStart });
  expect(await onSlurm({ ...grid(16), workers: 16 })).toEqual(await here(grid(16)));
  expect(cluster.arrays.slice(0, 3).map(({ queued }) => queued)).toEqual([4, 6, 7]);
  expect(total(sizesOf(cluster))).toBe(16);
});

test('the many arrays of a full queue do not multiply --workers', async () => {
  const cluster = mockSlurm({ limit: 3, mayStart: () => cluster.calls.some(({ name }) => name === 'squeue') });
  // A precision makes each job look long enough for a task of its own.
  await onSlurm({ ...grid(8), workers: 1, time: 1e9, warmUp: 10, precision: { velocity: 1 } });
  expect(total(sizesOf(cluster))).toBe(8);
  expect(cluster.arrays.map(({ queued }) => queued)).toEqual(sizesOf(cluster));
});

describe('a refusal that may mean a full queue', () => {
  const policy = "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";
  const says = `error: AssocMaxSubmitJobLimit\n${policy}`;
  const other = (state, reason = 'None') => `my|job|N/A|77|${state}|${reason}\nmy|job|N/A|76|COMPLETED|None\n`;

  test("is shown once and waited out, while the user's other jobs could make room", async () => {
    mockSlurm({ fault: failing('sbatch', 5, { says }), others: () => other('PENDING', 'AssocGrpCpuLimit') });
    expect(await noticesOf(2)).toEqual([expect.stringContaining(says), expect.stringMatching(/Submitted/)]);
  });

  test.each([
    ['there are none', () => ''],
    ['they are held', () => other('PENDING', 'JobHeldUser')],
    ['their budget is spent', () => other('PENDING', 'AssocGrpCPUMinutesLimit')],
    ['they have ended', (calls) => other(calls.length < 20 ? 'RUNNING' : 'COMPLETED')],
    ['the command runs in the only one', () => other('RUNNING').replace('77', '78')],
  ])('ends the command if %s', async (_, others) => {
    const cluster = mockSlurm({ fault: failing('sbatch', Infinity, { says }), others: () => others(cluster.calls) });
    vi.stubEnv('SLURM_JOB_ID', '78');
    await expect(onSlurm({ ...grid(4), workers: 4 })).rejects.toThrow(/AssocMaxSubmitJobLimit.*check --account/s);
  });

  test('is tried again if the last job has only just ended', async () => {
    mockSlurm({ fault: failing('sbatch', 1, { says }) });
    expect(await onSlurm(grid(2))).toHaveLength(2);
  });

  test('ends the command when a budget runs out on the way', async () => {
    const fault = (name) =>
      name === 'sbatch' && cluster.arrays.length > 0 && { says: `AssocGrpBillingMinutes\n${policy}` };
    const cluster = mockSlurm({ config: 'MaxArraySize = 2', fault });
    await expect(onSlurm({ ...grid(4), workers: 4 })).rejects.toThrow(/AssocGrpBillingMinutes.*budget/s);
  });

  test('is final at once if it names another limit', async () => {
    mockSlurm({
      fault: failing('sbatch', Infinity, { says: `QOSMaxWall\n${policy}` }),
      others: () => other('RUNNING'),
    });
    await expect(onSlurm({ ...grid(4), workers: 4 })).rejects.toThrow(/sbatch failed: QOSMaxWall/);
  });
});

test.each([
  ['Priority', 0],
  ['JobArrayTaskLimit', 0],
  ['AssocGrpBillingMinutes', 1],
  ['ReqNodeNotAvail, Reserved for maintenance', 1],
  ['AReasonOfNextYear', 1],
])("the reason %s is reported %i times, and only the user's jobs are asked for", async (reason, count) => {
  const readings = () => cluster.calls.filter(({ name }) => name === 'squeue');
  const cluster = mockSlurm({ reason, mayStart: () => readings().length > 2 });
  expect((await noticesOf(1)).filter((text) => text.includes(reason))).toHaveLength(count);
  for (const { words } of readings()) expect(words).toContain(`--user=${userInfo().username}`);
});

test('a partition that gives whole nodes is refused, unless the user asks for them', async () => {
  const partitions = 'PartitionName=a Default=YES OverSubscribe=EXCLUSIVE\nPartitionName=b Default=NO OverSubscribe=NO';
  const cluster = mockSlurm({ partitions });
  for (const slurm of [true, { partition: 'b,a' }])
    await expect(onSlurm({ slurm })).rejects.toThrow(/whole nodes \(OverSubscribe=EXCLUSIVE\)/);
  for (const slurm of [{ partition: 'b' }, { sbatch: ['--exclusive'] }]) await onSlurm({ slurm });
  cluster.config = 'SelectType              = select/linear';
  await expect(onSlurm({ slurm: { partition: 'b' } })).rejects.toThrow(/whole nodes \(SelectType/);
  expect(cluster.arrays).toHaveLength(2);
});

test('a task that vanishes before it starts was cancelled, and is not submitted again', async () => {
  const cluster = mockSlurm({ mayStart: (task) => !Object.assign(task, { state: 'FORGOTTEN' }) });
  await expect(onSlurm(grid(2))).rejects.toThrow(/left the queue/);
  expect(cluster.arrays).toHaveLength(1);
});

test('short jobs share a task, with the same numbers', async () => {
  const cluster = mockSlurm();
  expect(await onSlurm(grid(9))).toEqual(await here(grid(9)));
  expect(sizesOf(cluster)).toEqual([1]);
  const jobs = (time, count) => replicate(planRun({ model: 'ssep2d', time, seed: 1 }), count).jobs;
  // The first of these takes about 6 s.
  expect(pack(jobs(1e6, 25)).map(({ length }) => length)).toEqual([10, 10, 5]);
  expect(pack(jobs(1e8, 3))).toHaveLength(3);
  expect(pack(jobs(1e3, 12), 4).map(({ length }) => length)).toEqual([3, 3, 3, 3]);
});

test.each([true, false])('a submission that timed out is made once in all: accepted %s', async (tookEffect) => {
  const cluster = mockSlurm({ fault: failing('sbatch', 1, { says: TIMED_OUT, tookEffect }) });
  expect(await onSlurm({ ...grid(3), workers: 3 })).toHaveLength(3);
  expect(total(sizesOf(cluster))).toBe(3);
});

test.each(['--version', 'scontrol', 'squeue'])('%s outlasts a passing fault', async (command) => {
  const cluster = mockSlurm({ config: 'MaxArraySize = 2', fault: failing(command, 2, { says: TIMED_OUT }) });
  expect(await onSlurm({ ...grid(3), workers: 3 })).toHaveLength(3);
  expect(sizesOf(cluster)).toEqual([2, 1]);
});

describe('a job that outlasts its task', () => {
  const long = { ...grid(1), time: 4e5 };
  const stopTwice = (signal, state) => {
    let stops = 2;
    return (task) => void (stops-- > 0 && task.stop(signal, state));
  };
  test.each([
    ['a requeue that fails once', 1, stopTwice('SIGUSR2'), failing('requeue', 1, { says: TIMED_OUT })],
    ['a site that forbids requeues', 3, stopTwice('SIGUSR2'), failing('requeue', 9, { says: 'disabled' })],
    [
      'one that also forgets tasks at once',
      3,
      stopTwice('SIGUSR2', 'FORGOTTEN'),
      failing('requeue', 9, { says: 'disabled' }),
    ],
    ['an end that Slurm forgets unseen', 3, stopTwice('SIGTERM', 'FORGOTTEN'), () => undefined],
    ['a time limit without a warning', 3, stopTwice('SIGTERM', 'TIMEOUT'), () => undefined],
  ])('ends with the same numbers after %s', async (_, submissions, onStart, fault) => {
    const cluster = mockSlurm({ onStart, fault });
    expect(await onSlurm(long)).toEqual(await here(long));
    expect([cluster.arrays.length, total(cluster.tasks.map(({ starts }) => starts))]).toEqual([submissions, 3]);
  });

  test.each([
    ['CANCELLED', 1, /ended as CANCELLED/],
    ['FORGOTTEN', 2, /left the queue/],
    ['TIMEOUT', 2, /ended as TIMEOUT/],
    ['OUT_OF_MEMORY', 2, /--sbatch=--mem=/],
  ])('fails when its tasks are %s without any progress', async (state, submissions, message) => {
    const cluster = mockSlurm({ onStart: () => state });
    await expect(onSlurm(grid(3))).rejects.toThrow(message);
    expect(cluster.arrays).toHaveLength(submissions);
  });
});

test('a job that kills its task costs those behind it nothing', async () => {
  const onStart = ({ folder, array }) => {
    const [[first]] = readArray(folder, array);
    if (first.plan.params.epsilon > 0.125) return undefined;
    new JobStore(folder).mark(first, 'running');
    return 'FAILED';
  };
  mockSlurm({ onStart });
  const { failures, points } = await onSlurm(grid(5)).catch((error) => error);
  expect([failures.length, points.length]).toEqual([2, 3]);
});

test('a finished folder needs no squeue', async () => {
  const cluster = mockSlurm({ onStart: () => 'CANCELLED' });
  const options = { ...grid(2), out: scratchFolder(), warmUp: 10 };
  await expect(onSlurm(options)).rejects.toThrow(/CANCELLED/);
  const finished = await points({ ...options, time: 300, workers: 1 });
  cluster.fault = failing('squeue', Infinity, { says: TIMED_OUT });
  for (const slurm of [true, undefined]) expect(await points({ ...options, time: 300, slurm })).toEqual(finished);
});

describe('memory', () => {
  const scheduled = 'SelectTypeParameters    = CR_CORE_MEMORY\nDefMemPerNode           = UNLIMITED';
  const partitions =
    'PartitionName=a Default=YES DefMemPerNode=UNLIMITED\nPartitionName=b Default=NO DefMemPerCPU=2000';
  test.each([
    ['is asked for where a task would take a whole node', scheduled, {}, '400M'],
    ['is asked for where the default is too small', `${scheduled}\nDefMemPerCPU = 100`, {}, '400M'],
    ["is left to the site's default", `${scheduled}\nDefMemPerCPU = 2000`, {}, undefined],
    ["is left to the partition's default", scheduled, { partition: 'b' }, undefined],
    ['is left to the user', scheduled, { sbatch: ['--mem-per-cpu=3G'] }, undefined],
    ['is not asked for where it is not scheduled', 'SelectTypeParameters = CR_CPU', {}, undefined],
  ])('%s', async (_, config, slurm, memory) => {
    const cluster = mockSlurm({ config, partitions });
    await onSlurm({ slurm });
    expect(cluster.arrays).toMatchObject([{ memory }]);
  });

  test('grows with the lattice', async () => {
    const cluster = mockSlurm({ config: scheduled, onStart: () => 'CANCELLED' });
    await expect(onSlurm({ params: { length: 1e6 } })).rejects.toThrow(/CANCELLED/);
    expect(Number.parseInt(cluster.arrays[0].memory, 10)).toBeGreaterThan(2600);
  });
});

test('no option or variable sends tasks to another cluster, or keeps sbatch waiting', async () => {
  const cluster = mockSlurm();
  for (const option of ['--clusters=b', '--cluster=b', 'clus b'])
    await expect(onSlurm({ slurm: { sbatch: [option] } })).rejects.toThrow(/set SLURM_CLUSTERS instead/);
  await expect(onSlurm({ slurm: { sbatch: ['--out=log'] } })).rejects.toThrow(/--output for itself/);
  vi.stubEnv('SBATCH_CLUSTERS', 'b');
  await expect(onSlurm({})).rejects.toThrow(/SBATCH_CLUSTERS would send/);
  expect(cluster.calls).toEqual([]);
  vi.stubEnv('SLURM_CLUSTERS', 'b').stubEnv('SBATCH_WAIT', '1');
  await onSlurm({ slurm: { sbatch: ['--cluster-constraint=x', '--wait-all-nodes=1'] } });
  const { env } = cluster.calls.find(({ name }) => name === 'sbatch');
  expect([env.SLURM_CLUSTERS, env.SBATCH_WAIT]).toEqual(['b', undefined]);
});

test.each([
  ['1-slurm', [1, 1]],
  ['2-slurm', [2]],
])('the task list in %s still runs, and its folder takes the results', async (fixture, sizes) => {
  const folder = scratchFolder();
  cpSync(inRepository(`test/fixtures/${fixture}`), folder, { recursive: true });
  const [array] = arraysIn(folder);
  const tasks = readArray(folder, array);
  expect(tasks.map(({ length }) => length)).toEqual(sizes);
  for (const index of tasks.keys())
    expect(await runTask({ folder, array, id: `1_${index}`, signal: new AbortController().signal })).toBe(true);
  const cluster = mockSlurm();
  expect(await onSlurm({ ...grid(2), out: folder })).toEqual(await here(grid(2)));
  expect(cluster.calls).toEqual([]);
});
