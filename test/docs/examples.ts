// Finds the examples on a page of the docs, and makes its commands short.

import { blocksOf } from './pages.js';

const SIMULATING = ['run', 'sweep', 'pressure', 'calibrate'];
const MEASURING = [...SIMULATING, 'replay', 'analyze', 'theory'];

export const flagIn = (words, flag) => (words.includes(flag) ? words[words.lastIndexOf(flag) + 1] : undefined);

/** Whether a command ends with a result that has measurements. */
export const hasResult = (words) => MEASURING.includes(words[0]) && !words.includes('--slurm');

const wordsOf = (line) =>
  line
    .replace(/\s+#.*/, '')
    .match(/'[^']*'|"[^"]*"|\S+/g)
    .slice(1)
    .map((word) => word.replace(/^(['"])(.*)\1$/, '$2'));

/** The live view, the paper's figures and the dump that only LAMMPS can write have tests of their own. */
const isTestedElsewhere = (words) =>
  words.includes('--live') || (words[0] === 'paper' && !words.includes('--list')) || words[1] === 'pore.dump';

export function shortened(given, number) {
  const words = [...given];
  if (words.includes('--slurm')) words.push('--dry-run');
  if (SIMULATING.includes(words[0])) {
    // Calibration counts overtakes, which are rare.
    const time = words[0] === 'calibrate' ? '1e6' : '4000';
    words.push(...(words.includes('--times') ? ['--replicas', '200', '--workers', '1'] : ['--time', time]));
    if (!words.includes('--seed')) words.push('--seed', '1');
  }
  // Each further thread would load the pipeline's compiler again.
  if (words[0] === 'sweep' && words[1].endsWith('.ts') && !words.includes('--slurm')) words.push('--workers', '1');
  // The stored result has the estimates that the summary leaves out.
  if (hasResult(words) && !words.includes('--out')) words.push('--out', `result-${number}`);
  return words;
}

export function examplesOf(page) {
  const blocks = blocksOf(page);
  const codeIn = (wanted, among = blocks) =>
    among.filter(({ language }) => language === wanted).map(({ code }) => code);
  const isModule = (code) => code.includes('export default');
  const modules = codeIn('ts')
    .filter(isModule)
    .map((code, number) => ({ code, name: /^\/\/ (\S+\.ts)\n/.exec(code)?.[1] ?? `module-${number}.ts` }));
  const written = codeIn('sh')
    .flatMap((code) => code.replaceAll('\\\n', ' ').split('\n'))
    .filter((line) => line.startsWith('tracerflow '))
    .map(wordsOf)
    .filter((words) => !isTestedElsewhere(words));
  // A pipeline or a figure does nothing by itself, so one that the page never runs is given a command.
  const added = modules
    .filter(({ name }) => !written.some((words) => words.includes(name)))
    .map(({ name, code }) =>
      code.includes('defineFigure')
        ? ['paper', name, '--seed', '1', '--out', 'figure']
        : ['run', name, ...(/^ {2}times:/m.test(code) ? ['--times', '1,4'] : [])],
    );
  const firstCommand = blocks.findIndex(({ language }) => language === 'sh');
  return {
    modules,
    programs: codeIn('ts').filter((code) => !isModule(code)),
    commands: [...written, ...added].map(shortened),
    /** A block without a language, after a command, shows what a command prints. */
    outputs: firstCommand < 0 ? [] : codeIn('', blocks.slice(firstCommand)),
  };
}
