// Module hooks that give a user's file this package's own copies of its libraries, from any folder.

import { readFileSync } from 'node:fs';
import type { ResolveFnOutput, ResolveHookContext } from 'node:module';

const BUNDLES: Record<string, string> = {
  tracerflow: '../../dist/bundle/index.js',
  'tracerflow/theory': '../../dist/bundle/theory.js',
};
const MODULE_SYNTAX =
  /(^|[;}])\s*(import\s*[{*'"]|import\s+[\w$]+\s*(,|from\b)|export\s*[{*]|export\s+(default|const|let|var|function|class|async)\b)/m;

type Resolved = ResolveFnOutput | Promise<ResolveFnOutput>;

/** Without a package.json that says otherwise, a user's file would be taken for CommonJS. */
function asWritten(resolved: ResolveFnOutput): ResolveFnOutput {
  const url = new URL(resolved.url);
  const isOwnScript =
    url.protocol === 'file:' && url.pathname.endsWith('.js') && !url.pathname.includes('/node_modules/');
  const isModule =
    url.pathname.endsWith('.ts') ||
    (isOwnScript && resolved.format !== 'module' && MODULE_SYNTAX.test(readFileSync(url, 'utf8')));
  return isModule ? { ...resolved, format: 'module' } : resolved;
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
  return resolved instanceof Promise ? resolved.then(asWritten) : asWritten(resolved);
}
