// Module hooks that give a user's file this package's own copies of its libraries, from any folder.

import type { InitializeHook, ResolveHook } from 'node:module';

const BUNDLES: Record<string, string> = {
  tracerflow: '../../dist/bundle/index.js',
  'tracerflow/theory': '../../dist/bundle/theory.js',
};

let packageUrl: string;

export const initialize: InitializeHook<{ packageUrl: string }> = (data) => {
  packageUrl = data.packageUrl;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  if (Object.hasOwn(BUNDLES, specifier))
    return { url: new URL(BUNDLES[specifier], packageUrl).href, format: 'module', shortCircuit: true };
  if (/^(tracerflow|rxjs|ix|arquero)(\/|$)/.test(specifier))
    return next(specifier, { ...context, parentURL: packageUrl });
  const resolved = await next(specifier, context);
  // Without a package.json that says so, a .ts file would be taken for CommonJS.
  return /\.ts(\?|$)/.test(resolved.url) ? { ...resolved, format: 'module' } : resolved;
};
