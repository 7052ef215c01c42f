import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// Tests run the built files, which `npm test` renews first. Through Vite's loader, hot loops are several times slower.
const built = (path: string): string => fileURLToPath(new URL(`./dist/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^tracerflow$/, replacement: built('index.js') },
      { find: /^tracerflow\/theory$/, replacement: built('theory/index.js') },
      { find: /^(?:\.\.\/)+src\/(.*)$/, replacement: built('$1') },
    ],
  },
  test: {
    // `slow` holds many-seed statistics, kills, browsers, Slurm and the docs' examples.
    projects: [
      { extends: true, test: { name: 'quick', include: ['test/**/*.test.ts'], exclude: ['**/*.slow.test.ts'] } },
      { extends: true, test: { name: 'slow', include: ['test/**/*.slow.test.ts'] } },
    ],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: availableParallelism(),
    server: { deps: { external: [/\/dist\//] } },
    // Each worker loads the library once, and not for each file.
    isolate: false,
  },
});
