import modules from 'node:module';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';

let registered: Promise<void> | undefined;
let reports: MessagePort;
const resolvedFiles = new Map<number, Set<string>>();

async function register(): Promise<void> {
  const tsx = await import('tsx/esm/api');
  const { port1, port2 } = new MessageChannel();
  reports = port1;
  // Node 26 warns of `register`, which is the more reliable of the two before that version.
  if (Number.parseInt(process.versions.node, 10) < 26) {
    modules.register('./module-hooks.js', import.meta.url, { data: port2, transferList: [port2] });
  } else {
    const { initialize, resolve } = await import('./module-hooks.js');
    initialize(port2);
    (modules as unknown as { registerHooks(hooks: object): void }).registerHooks({ resolve });
  }
  // tsx is registered last, so that our hooks tell it which files are modules. A tsconfig.json that happens to be in
  // the working folder must not change what a pipeline means.
  tsx.register({ tsconfig: false });
}

/** Lets this thread import users' TypeScript files. */
export function registerHooks(): Promise<void> {
  registered ??= register();
  return registered;
}

/** The user's own files that were imported under a version, since this was last asked. */
export function takeResolvedFiles(version: number): string[] {
  for (let report = receiveMessageOnPort(reports); report; report = receiveMessageOnPort(reports)) {
    const [reported, file] = report.message as [number, string];
    resolvedFiles.set(reported, (resolvedFiles.get(reported) ?? new Set<string>()).add(file));
  }
  const files = [...(resolvedFiles.get(version) ?? [])];
  resolvedFiles.delete(version);
  return files;
}
