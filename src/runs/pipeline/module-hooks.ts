// Module hooks that give a user's file this package's own copies of its libraries, from any folder. They also
// pass its version on to the user's own modules that it imports, and report those.

import { readFileSync } from 'node:fs';
import type { ResolveFnOutput, ResolveHookContext } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
// This build needs no WebAssembly memory, for which a limited address space may have no room.
import { parse } from 'es-module-lexer/js';
import { isOwnFile } from './is-own-file.js';

const BUNDLES: Record<string, string> = {
  tracerflow: '../../../dist/bundle/index.js',
  'tracerflow/theory': '../../../dist/bundle/theory.js',
};

let reports: MessagePort | undefined;

export function initialize(port: MessagePort): void {
  reports = port;
}

function hasModuleSyntax(source: string): boolean {
  try {
    return parse(source)[3];
  } catch {
    // Loaded as CommonJS, a module with a syntax error would be refused for its imports instead.
    return true;
  }
}

type Resolved = ResolveFnOutput | Promise<ResolveFnOutput>;

/** Without a package.json that says otherwise, a user's file would be taken for CommonJS. */
function withModuleFormat(resolved: ResolveFnOutput): ResolveFnOutput {
  const url = new URL(resolved.url);
  const isOwnScript =
    url.protocol === 'file:' && url.pathname.endsWith('.js') && !url.pathname.includes('/node_modules/');
  const isModule =
    url.pathname.endsWith('.ts') ||
    (isOwnScript && resolved.format !== 'module' && hasModuleSyntax(readFileSync(url, 'utf8')));
  return isModule ? { ...resolved, format: 'module' } : resolved;
}

function withVersion(resolved: ResolveFnOutput, parentURL = ''): ResolveFnOutput {
  const version = /[?&]copy=(\d+)/.exec(parentURL)?.[1];
  const url = new URL(resolved.url);
  if (!version || url.protocol !== 'file:' || !isOwnFile(fileURLToPath(url))) return resolved;
  reports?.postMessage([Number(version), fileURLToPath(url)]);
  if (!url.searchParams.has('copy')) url.searchParams.set('copy', version);
  return { ...resolved, url: url.href };
}

/** Serves Node's hooks of both kinds: `next` gives a promise to those that run on a thread of their own. */
export function resolve(
  specifier: string,
  context: ResolveHookContext,
  next: (specifier: string, context: ResolveHookContext) => Resolved,
): Resolved {
  if (Object.hasOwn(BUNDLES, specifier))
    return { url: new URL(BUNDLES[specifier], import.meta.url).href, format: 'module', shortCircuit: true };
  if (/^(tracerflow|rxjs|ix|arquero)(\/|$)/.test(specifier))
    return next(specifier, { ...context, parentURL: import.meta.url });
  const resolved = next(specifier, context);
  const finish = (found: ResolveFnOutput): ResolveFnOutput => withVersion(withModuleFormat(found), context.parentURL);
  return resolved instanceof Promise ? resolved.then(finish) : finish(resolved);
}
