import modules from 'node:module';

let registered: Promise<void> | undefined;

async function register(): Promise<void> {
  const tsx = await import('tsx/esm/api');
  // Node 26 warns of `register`, which is the more reliable of the two before that version.
  if (Number.parseInt(process.versions.node, 10) < 26) modules.register('./module-hooks.js', import.meta.url);
  else (modules as unknown as { registerHooks(hooks: object): void }).registerHooks(await import('./module-hooks.js'));
  // tsx is registered last, so that our hooks tell it which files are modules. A tsconfig.json that happens to be in
  // the working folder must not change what a pipeline means.
  tsx.register({ tsconfig: false });
}

/** Lets this thread import users' TypeScript files. */
export function registerHooks(): Promise<void> {
  registered ??= register();
  return registered;
}
