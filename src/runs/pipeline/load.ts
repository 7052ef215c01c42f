import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { crc32 } from 'node:zlib';
import { fileError, InputError, messageOf } from '../../errors.js';
import { checkPipeline, type Pipeline } from '../pipeline.js';
import { registerHooks } from './register-hooks.js';

export function isPipelineFile(name: string): boolean {
  return /\.[cm]?[jt]s$/.test(name);
}

/** Tells whether a pipeline file has changed since a checkpoint. Its `time` may, as that only extends a run. */
export function fingerprintOf(path: string): string {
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

/** The default export of a TypeScript or JavaScript file. Each `copy` after the first runs the file anew. */
export async function importDefault(path: string, copy = 0): Promise<unknown> {
  fingerprintOf(path);
  await registerHooks();
  try {
    // Node keeps a module by its URL, so a file that was edited since needs another.
    const version = crc32(readFileSync(path));
    return (await import(`${pathToFileURL(path).href}?copy=${version}-${copy}`)).default;
  } catch (error) {
    throw new InputError(`${sourceLocationOf(path, error)}: ${messageOf(error)}`, { cause: error });
  }
}

export async function loadPipeline(path: string, copy = 0): Promise<Pipeline> {
  const pipeline = await importDefault(path, copy);
  if (typeof pipeline !== 'object' || pipeline === null || !('measurements' in pipeline)) {
    throw new InputError(`${path} must end with: export default definePipeline({ model, params, measurements })`);
  }
  return checkPipeline(pipeline);
}
