import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const inRepository = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** A folder for the benchmarks' files, removed when they end. */
export const scratch = mkdtempSync(join(tmpdir(), 'tracerflow-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export interface Cost {
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
  output: string;
}

export function isInstalled(program: string): boolean {
  return spawnSync('sh', ['-c', 'command -v "$0"', program]).status === 0;
}

/** The cost of a whole process, by GNU time. It is held to one core unless `allCores` is set. */
export function cost(command: string[], { allCores = false } = {}): Cost {
  const report = join(scratch, 'time.txt');
  const pinned = allCores || !isInstalled('taskset') ? command : ['taskset', '-c', '0', ...command];
  const began = performance.now();
  const child = spawnSync('/usr/bin/time', ['-f', '%U %S %M', '-o', report, ...pinned], {
    cwd: scratch,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - began) / 1000;
  if (child.error) throw new Error('the benchmarks need GNU time at /usr/bin/time');
  if (child.status !== 0) throw new Error(`${command.join(' ')} failed:\n${child.stderr}`);
  const [user, system, kilobytes] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { seconds, cpuSeconds: user + system, megabytes: (kilobytes * 1024) / 1e6, output: child.stdout };
}

/** The quickest of a few tries, which is the one least disturbed by other work. */
export function best(tries: number, measure: () => Cost): Cost {
  return Array.from({ length: tries }, measure).reduce((one, other) => (other.seconds < one.seconds ? other : one));
}

/** The built command line, with arguments that hold no spaces. */
export function tracerflow(words: string): string[] {
  return [process.execPath, inRepository('dist/cli/main.js'), ...words.split(' ')];
}

export interface Target {
  atLeast?: number;
  atMost?: number;
  aim?: number;
}

/** Prints one figure beside its target. A miss is printed, and sets the exit code. */
export function report(name: string, value: number, unit: string, { atLeast, atMost, aim }: Target = {}): void {
  const missed = !(value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity));
  const bounds = [
    atLeast !== undefined && `≥ ${atLeast}`,
    atMost !== undefined && `≤ ${atMost}`,
    aim !== undefined && `aim ${aim}`,
  ];
  const figure = `${Number(value.toPrecision(3))} ${unit}`;
  console.log(
    `  ${name.padEnd(68)} ${figure.padEnd(14)} ${bounds.filter(Boolean).join(', ')}${missed ? '  MISSED' : ''}`,
  );
  if (missed) process.exitCode = 1;
}

/** One of the C baselines, compiled for this machine. */
export function baseline(name: string, words: string): string[] {
  const program = join(scratch, name);
  if (!existsSync(program))
    execFileSync('cc', ['-O3', '-march=native', inRepository(`bench/baselines/${name}.c`), '-o', program, '-lm']);
  return [program, ...words.split(' ')];
}

/** A program that uses the built library, with the names of rxjs and tracerflow that it lists in scope. */
export function libraryProgram(names: string, code: string): string[] {
  const imports = `const { ${names} } = { ...(await import('${import.meta.resolve('rxjs')}')), ...(await import('${pathToFileURL(inRepository('dist/index.js'))}')) };`;
  return [process.execPath, '--input-type=module', '--eval', `${imports}\n${code}`];
}
