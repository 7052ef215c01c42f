import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, fileError, InputError } from '../errors.js';
import { removeFile, writeAtomically } from '../files/write.js';
import { VERSION } from '../version.js';
import { withLock } from './lock.js';

const FOLDER_FORMAT = 1;
const MANIFEST = 'run.json';
export const CHECKPOINT_FILE = 'checkpoint.msgpack';
/** The files that a run folder replaces without asking. */
export const FIXED_NAMES = [MANIFEST, CHECKPOINT_FILE, 'result.json', 'result.msgpack', 'report.html'];
const KINDS: Record<string, string> = { run: 'a single run', replicas: 'a run with --replicas or --slurm' };

/** What a run folder is for. `kind` is the command that made it, and only that command reads the `plan`. */
export interface Manifest<Plan = unknown> {
  format: number;
  version: string;
  kind: string;
  plan: Plan;
}

export function readManifest(folder: string): Manifest | undefined {
  const path = join(folder, MANIFEST);
  let manifest: Manifest;
  try {
    manifest = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw fileError('read', path, error);
  }
  if (manifest?.format > FOLDER_FORMAT)
    throw new InputError(`${folder} has format ${manifest.format}, from a newer tracerflow: upgrade to open it`);
  if (manifest?.format !== FOLDER_FORMAT || typeof manifest.kind !== 'string' || !manifest.plan)
    throw new InputError(`${path} is not tracerflow's: choose another folder`);
  return manifest;
}

export interface Folder<Plan> {
  path: string;
  /** The plan that an earlier command of this kind left here. */
  stored?: Plan;
  store(plan: Plan): void;
  /** Removes the stored plan, so that a corrected command is not refused for differing from it. */
  forget(): void;
  /** Puts a file that may be elsewhere under the folder's lock. */
  protect(path: string): void;
}

/** Locks a run folder for `work`. A folder that another kind of command has used is refused. */
export async function withFolder<Plan, Value>(
  folder: string,
  kind: string,
  work: (opened: Folder<Plan>) => Promise<Value>,
): Promise<Value> {
  return withLock(folder, (protect) => {
    const manifest = readManifest(folder);
    if (manifest && manifest.kind !== kind)
      throw new InputError(
        `${folder} holds ${KINDS[manifest.kind] ?? `the results of tracerflow ${manifest.kind}`}: choose another folder`,
      );
    const foreign = manifest ? undefined : FIXED_NAMES.find((name) => existsSync(join(folder, name)));
    if (foreign) throw new InputError(`${folder} holds another ${foreign}: choose another folder`);
    for (const name of readdirSync(folder)) if (/\.\d+-\d+\.draft$/.test(name)) removeFile(join(folder, name));
    const path = join(folder, MANIFEST);
    return work({
      path: folder,
      stored: manifest?.plan as Plan | undefined,
      store(plan) {
        const text = `${JSON.stringify({ format: FOLDER_FORMAT, version: VERSION, kind, plan } satisfies Manifest, null, 2)}\n`;
        writeAtomically(path, text, { durable: true });
      },
      forget: () => removeFile(path),
      protect,
    });
  });
}
