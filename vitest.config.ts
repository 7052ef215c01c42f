import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

// Tests run the built files, which `npm test` renews first. Through Vite's loader, hot loops are several times slower.
const built = (path: string): string => fileURLToPath(new URL(`./dist/${path}`, import.meta.url));

const SLOW = /slurm|docs|resume|exact|composed|sweep\./;

/** The slow files start first, so that none is left to run alone at the end. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification): number => Number(SLOW.test(moduleId.split('/').at(-1) ?? ''));
    return (await super.sort(files)).sort((one, other) => isSlow(other) - isSlow(one));
  }
}

export default defineConfig({
  resolve: {
    alias: [
      { find: /^tracerflow$/, replacement: built('index.js') },
      { find: /^tracerflow\/theory$/, replacement: built('theory/index.js') },
      { find: /^(?:\.\.\/)+src\/(.*)$/, replacement: built('$1') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: availableParallelism(),
    sequence: { sequencer: SlowFirst },
    server: { deps: { external: [/\/dist\//] } },
    // Each worker loads the library once, and not for each file.
    isolate: false,
  },
});
