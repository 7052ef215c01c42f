import { readFileSync } from 'node:fs';

/** A file or folder of the built package's sinks. The path holds from src/ and from dist/ alike. */
export function assetUrl(path: string): URL {
  return new URL(`../../../dist/sinks/${path}`, import.meta.url);
}

export function readAsset(path: string): string {
  return readFileSync(assetUrl(path), 'utf8');
}
