import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const LIBRARY = ['dist', 'src'].map((name) => fileURLToPath(new URL(`../../../${name}/`, import.meta.url)));

/** Whether a real path is the user's: neither installed nor this library's. A linked package is, by its real path. */
export function isOwnFile(path: string): boolean {
  return !path.includes(`${sep}node_modules${sep}`) && !LIBRARY.some((folder) => path.startsWith(folder));
}
