import { existsSync } from 'node:fs';
import { InputError } from '../errors.js';
import { type Folder, withFolder } from './folder.js';

/** How one kind of command plans its work. `Stored` is the part of a `Plan` that its folder keeps. */
export interface Planner<Plan, Stored> {
  kind: string;
  /** Decides the plan, and refuses one that cannot carry on the `stored` one. It writes nothing. */
  plan(stored?: Stored): Plan | Promise<Plan>;
  /** Makes the locked folder ready for the plan, or refuses it. Returns what to store. */
  prepare(plan: Plan, folder: string): Stored | Promise<Stored>;
}

/** Refuses a folder if a plan has `differences` from the stored one, which is of `what`. */
export function refuseDifferences(folder: string, what: string, differences: string[]): void {
  if (differences.length > 0)
    throw new InputError(`${folder} holds ${what} (${differences.join('; ')}): choose another folder`);
}

/** Plans a command and hands the plan to `work`. A `folder` is locked meanwhile, and the plan replaces its stored one. */
export async function withPlan<Plan, Stored, Value>(
  folder: string | undefined,
  planner: Planner<Plan, Stored>,
  work: (plan: Plan, opened?: Folder<Stored>) => Promise<Value>,
): Promise<Value> {
  if (folder === undefined) return work(await planner.plan());
  // Planning comes before the folder is made, so that bad input leaves none behind.
  const fresh = existsSync(folder) ? undefined : await planner.plan();
  return withFolder<Stored, Value>(folder, planner.kind, async (opened) => {
    const plan = (!opened.stored && fresh) || (await planner.plan(opened.stored));
    opened.store(await planner.prepare(plan, folder));
    return work(plan, opened);
  });
}
