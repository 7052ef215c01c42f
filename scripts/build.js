// Installs and builds whatever is missing or out of date, so that a fresh clone needs one command.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function execute(command, args, options) {
  // Standard output is kept for results: `npm start --silent -- --json` must stay parseable.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function fingerprint(paths) {
  const hash = createHash('sha256');
  const expand = (path) =>
    statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => expand(join(path, name))) : [path];
  for (const file of paths.flatMap(expand).sort()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

async function whenChanged(name, inputs, build) {
  const stamp = `dist/.${name}.stamp`;
  const current = fingerprint([...inputs, 'scripts', 'package.json']);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === current) return;
  console.error(`Building the ${name}…`);
  mkdirSync('dist/kernels', { recursive: true });
  rmSync(stamp, { force: true });
  await build();
  writeFileSync(stamp, current);
}

/** Each file directly in kernels/ is one WebAssembly module; its subfolders hold the parts. */
async function buildKernels() {
  const asc = await import('assemblyscript/asc');
  // A decorator on a function is not TypeScript, so kernels write it as a comment and stay lintable.
  const readFile = (name, folder) => {
    const path = join(folder, name);
    return existsSync(path) ? readFileSync(path, 'utf8').replace(/^\/\/ @inline$/gm, '@inline') : null;
  };
  const kernels = {};
  for (const file of readdirSync('kernels').filter((name) => name.endsWith('.ts'))) {
    const output = `dist/kernels/${file.replace(/ts$/, 'wasm')}`;
    const flags = '-O3 --runtime stub --enable simd --noAssert --initialMemory 20 --use abort='.split(' ');
    const { error, stderr } = await asc.main([`kernels/${file}`, '-o', output, ...flags], { readFile });
    if (error) {
      console.error(stderr.toString());
      process.exit(1);
    }
    kernels[file.replace(/\.ts$/, '')] = readFileSync(output, 'base64');
  }
  const lines = Object.entries({ version, kernels }).map(
    ([name, value]) => `export const ${name} = ${JSON.stringify(value)};\n`,
  );
  writeFileSync('dist/kernels/embedded.js', lines.join(''));
}

async function buildLibrary() {
  for (const name of readdirSync('dist')) {
    if (name !== 'kernels' && !name.startsWith('.')) rmSync(join('dist', name), { recursive: true });
  }
  execute(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json']);
  copyFileSync('src/sinks/report/page.css', 'dist/sinks/report/page.css');
  await (await import('./pages.js')).buildPages();
  await (await import('./browser-entry.js')).writeBrowserEntry();
  await (await import('./bundle.js')).bundlePrograms();
  chmodSync('dist/cli/main.js', 0o755);
}

const { version, dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
if (Object.keys({ ...dependencies, ...devDependencies }).some((name) => !existsSync(`node_modules/${name}`))) {
  console.error('Installing dependencies…');
  // The explicit flags undo what an enclosing `npm install -g` or `npm pack --dry-run` passes down.
  const flags = ['--ignore-scripts', '--include=dev', '--global=false', '--dry-run=false', '--prefix=.'];
  execute('npm', ['ci', ...flags], { shell: process.platform === 'win32' });
}
await whenChanged('kernels', ['kernels'], buildKernels);
// The lab holds the kernels too.
await whenChanged('library', ['src', 'kernels', 'tsconfig.json', 'tsconfig.build.json'], buildLibrary);
