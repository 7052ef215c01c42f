// Loading hundreds of small modules would take most of a short run, so the programs that tracerflow starts are bundled.
// The library is not: it shares its user's rxjs.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { build } from 'esbuild';

const OUTPUT = 'dist/bundle';
const PROGRAMS = { main: 'dist/cli/main.js', worker: 'dist/jobs/worker.js', task: 'dist/jobs/slurm/task.js' };
const FOR_PIPELINES = { index: 'dist/index.js', theory: 'dist/theory/index.js' };
/** These start threads or programs from files of their own, or `require` parts of Node, which a bundled module cannot. */
const EXTERNAL = ['node:*', '#embedded', 'tsx', 'piscina', 'commander', 'cli-progress', 'csv-parse'];

const pathFrom = (folder, file) => relative(folder, file).replaceAll('\\', '/');

/** Gives a bundled module its original URL, by which it finds its worker or its stylesheet. */
const keepUrls = {
  name: 'keep import.meta.url',
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const original = pathFrom(OUTPUT, path);
      if (original.includes('node_modules')) return undefined;
      return {
        contents: readFileSync(path, 'utf8').replaceAll(
          'import.meta.url',
          `new URL('${original}', import.meta.url).href`,
        ),
      };
    });
  },
};

export async function bundlePrograms() {
  await build({
    entryPoints: { ...PROGRAMS, ...FOR_PIPELINES },
    outdir: OUTPUT,
    bundle: true,
    splitting: true,
    // Less to parse at each start. Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 200,
    format: 'esm',
    // Not `node`, for which rxjs offers only CommonJS, which cannot be pruned.
    platform: 'neutral',
    mainFields: ['module', 'main'],
    conditions: ['es2015'],
    external: EXTERNAL,
    plugins: [keepUrls],
    logLevel: 'warning',
  });
  for (const [name, file] of Object.entries(PROGRAMS)) {
    const bundle = `'${pathFrom(dirname(file), `${OUTPUT}/${name}.js`)}'`;
    writeFileSync(
      file,
      name === 'worker' ? `export { default } from ${bundle};\n` : `#!/usr/bin/env node\nimport ${bundle};\n`,
    );
  }
}
