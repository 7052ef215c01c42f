import { messageOf, type WarningHandler } from '../../errors.js';
import type { Task } from './arrays.js';
import { PACE, readQueue } from './client.js';

/** Reasons for waiting that are known to pass by themselves. Each release of Slurm adds others. */
const PASSING_REASON =
  /^(|None|Priority|Resources|BeginTime|Prolog|Cleaning|WaitingForScheduling|JobArrayTaskLimit|(Assoc|QOS)MaxJobs(PerUser)?Limit)$/i;
const UNDER_WAY = /^(RUNNING|CONFIGURING|COMPLETING)/;

/** Follows tasks through the queue. Only the folder says that a job is done; the queue says that its task has gone. */
export class QueueMonitor {
  private readonly absentSince = new WeakMap<Task, number>();
  private readonly said = new Set<string>();
  private readonly began = performance.now();
  private triedAt = performance.now();
  private readAt = -Infinity;

  constructor(private readonly onNotice?: WarningHandler) {}

  interval([shortest, longest]: number[]): number {
    return Math.min(longest, Math.max(shortest, PACE.share * (performance.now() - this.began)));
  }

  /** Reads the queue if it is time to, and says whether that was done. */
  async refresh(tasks: Set<Task>): Promise<boolean> {
    if (performance.now() - this.triedAt < this.interval(PACE.queue)) return false;
    const queue = await readQueue([...tasks]).catch((error) =>
      this.sayOnce(`Still waiting, although ${messageOf(error)}`),
    );
    this.triedAt = performance.now();
    if (!queue) return false;
    this.readAt = this.triedAt;
    for (const [at, task] of [...tasks].entries()) {
      const entry = queue[at];
      task.entry = entry ?? task.entry;
      if (entry?.live) this.absentSince.delete(task);
      else if (!this.absentSince.has(task)) this.absentSince.set(task, this.readAt);
      if (entry?.live && !UNDER_WAY.test(entry.state) && !PASSING_REASON.test(entry.reason))
        this.sayOnce(`Slurm is holding jobs back: ${entry.reason.replace(/, UnavailableNodes:.*/, '')}.`);
    }
    return true;
  }

  /** It takes two readings, as a task that is being requeued may look ended for a moment. */
  isGone(task: Task): boolean {
    const absence = this.readAt - (this.absentSince.get(task) ?? Infinity);
    return absence > (task.entry?.state === 'COMPLETED' ? PACE.diskLag : 0);
  }

  private sayOnce(message: string): undefined {
    if (!this.said.has(message)) this.onNotice?.(message);
    this.said.add(message);
  }
}
