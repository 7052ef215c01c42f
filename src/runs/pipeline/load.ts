import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fileError, InputError, messageOf } from '../../errors.js';
import { checkPipeline, type Pipeline } from '../pipeline.js';
import type { PipelineIdentity } from './identity.js';
import { importWithSources } from './import-with-sources.js';

export function isPipelineFile(name: string): boolean {
  return /\.[cm]?[jt]s$/.test(name);
}

/** The hash by which releases up to 1.1 knew a pipeline file. It misses some edits, which a plan's `digest` does not. */
function fingerprintOf(path: string): string {
  try {
    const text = readFileSync(path, 'utf8');
    if (text.includes('\0')) throw new InputError(`${path} is not UTF-8 text, perhaps UTF-16: save it as UTF-8`);
    const code = text.replace(/\btime:\s*[\d._e+]+/, '').replace(/\s+/g, ' ');
    return createHash('sha256').update(code).digest('hex').slice(0, 16);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** The line of the user's file at which an error arose, in place of a stack trace. */
export function sourceLocationOf(path: string, error: unknown): string {
  const stack = error instanceof Error ? (error.stack ?? '').replace(/\?copy=[\d-]+/g, '') : '';
  const file = [resolve(path), pathToFileURL(path).href].find((name) => stack.includes(`${name}:`));
  const line = file && /^\d+/.exec(stack.slice(stack.indexOf(`${file}:`) + file.length + 1))?.[0];
  return line ? `${path}:${line}` : path;
}

/** Names the line of a pipeline file in an error that came from there. */
export async function withSourceLocation<Value>(path: string | undefined, work: Promise<Value>): Promise<Value> {
  try {
    return await work;
  } catch (error) {
    if (path === undefined || sourceLocationOf(path, error) === path) throw error;
    throw new InputError(`${sourceLocationOf(path, error)}: ${messageOf(error)}`, { cause: error });
  }
}

async function importFile(path: string, copy: number): Promise<{ exported: unknown; file: PipelineIdentity }> {
  const fingerprint = fingerprintOf(path);
  try {
    const { exported, digest } = await importWithSources(path, copy);
    return { exported, file: { pipeline: resolve(path), fingerprint, digest } };
  } catch (error) {
    throw new InputError(`${sourceLocationOf(path, error)}: ${messageOf(error)}`, { cause: error });
  }
}

/** The default export of a TypeScript or JavaScript file. */
export async function importDefault(path: string): Promise<unknown> {
  return (await importFile(path, 0)).exported;
}

/** A pipeline, and what identifies the code that made it. Each `copy` after the first runs the file anew. */
export async function loadIdentified(path: string, copy = 0): Promise<{ pipeline: Pipeline; file: PipelineIdentity }> {
  const { exported, file } = await importFile(path, copy);
  if (typeof exported !== 'object' || exported === null || !('measurements' in exported)) {
    throw new InputError(`${path} must end with: export default definePipeline({ model, params, measurements })`);
  }
  return { pipeline: checkPipeline(exported), file };
}

export async function loadPipeline(path: string): Promise<Pipeline> {
  return (await loadIdentified(path)).pipeline;
}
