import { readFileSync } from 'node:fs';

/** A page or a stylesheet, by its path in the built package. This holds from src/ and from dist/ alike. */
export function readAsset(path: string): string {
  return readFileSync(new URL(`../../../dist/${path}`, import.meta.url), 'utf8');
}
