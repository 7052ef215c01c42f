import { randomInt } from 'node:crypto';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isOwnFile } from './is-own-file.js';
import { readSources, type Sources } from './read-sources.js';
import { registerHooks, takeResolvedFiles } from './register-hooks.js';

/** Node keeps a module by its URL, so files that were edited are imported under a new version. */
interface Loaded {
  version: number;
  sources: Sources;
}

const { cache: required } = createRequire(import.meta.url);
const latest = new Map<string, Loaded>();
/** The user's files that this thread has loaded, for any entry. */
const seen = new Set<string>();

function isCurrent({ contents }: Sources): boolean {
  return [...contents].every(([file, bytes]) => existsSync(file) && readFileSync(file).equals(bytes));
}

/** `require` passes by the module hooks, but its cache tells who asked for what. */
function withRequired(imported: string[]): Set<string> {
  const files = new Set(imported);
  for (const file of files) {
    const asked = Object.values(required).filter((module) => module?.parent?.filename === file);
    for (const module of [...asked, ...(required[file]?.children ?? [])])
      if (module && isOwnFile(module.filename)) files.add(module.filename);
  }
  return files;
}

function importVersion(entry: string, version: number, copy: number): Promise<{ default?: unknown }> {
  return import(`${pathToFileURL(entry).href}?copy=${version}-${copy}`);
}

/** Imports a user's file as it and its own modules now stand. Each `copy` after the first runs the file anew. */
export async function importWithSources(path: string, copy: number): Promise<{ exported: unknown; digest: string }> {
  await registerHooks();
  const entry = realpathSync(path);
  const known = latest.get(entry);
  if (known && isCurrent(known.sources)) {
    const exported = (await importVersion(entry, known.version, copy)).default;
    takeResolvedFiles(known.version);
    return { exported, digest: known.sources.digest };
  }
  // The version is random, as a thread may hold two copies of this library.
  const version = randomInt(2 ** 47);
  for (const file of withRequired([...seen])) delete required[file];
  let files: Set<string>;
  let exported: unknown;
  try {
    exported = (await importVersion(entry, version, copy)).default;
  } finally {
    files = withRequired([entry, ...takeResolvedFiles(version)]);
    for (const file of files) seen.add(file);
  }
  const sources = readSources(entry, files);
  latest.set(entry, { version, sources });
  return { exported, digest: sources.digest };
}
