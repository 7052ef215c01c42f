// A bundler for browsers is given dist/browser.js. That is the library's index, in which whatever reaches one of
// Node's modules is replaced by a function that says so.
import { readFileSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { build } from 'esbuild';

const INDEX = 'dist/index.js';

const REFUSAL = `import { InputError } from './errors.js';
function refuse(name) {
  throw new InputError(\`\${name} needs Node.js, for files, threads or a server. A browser has the models, the measurements, theory and toTable\`);
}
`;

export async function writeBrowserEntry() {
  const options = { bundle: true, packages: 'external', platform: 'node', format: 'esm', write: false };
  const { inputs } = (await build({ ...options, entryPoints: [INDEX], metafile: true })).metafile;
  const needsNode = (file) => {
    const reached = new Set([file]);
    for (const path of reached) for (const next of inputs[path]?.imports ?? []) reached.add(next.path);
    return [...reached].some((path) => path.startsWith('node:'));
  };
  const entry = readFileSync(INDEX, 'utf8').replace(/export \{([^}]*)\} from '(.*)';/g, (line, names, from) => {
    if (!needsNode(posix.join('dist', from))) return line;
    const exported = names.match(/\w+(?=\s*(,|$))/g);
    return exported.map((name) => `export const ${name} = () => refuse('${name}');`).join('\n');
  });
  writeFileSync('dist/browser.js', REFUSAL + entry);
}
