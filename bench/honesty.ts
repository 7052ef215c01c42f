// Whether `converged` means right: random small systems against their exact values.
//
//   HONESTY=sharpened,/many   only the families whose names contain one of these, with their worst cases
//   HONESTY=plain/fixed:17    one trial, with all its estimates
//   HONESTY_SCALE=5           five times the trials

import { FAMILIES } from './honesty/families.js';
import { BOUNDS, type Case, casesOf, deviationOf, missesOf, scoreOf } from './honesty/score.js';

const WORST_CASES = 4;
/** With fewer converged estimates, an honest estimator would often miss a bound by chance. */
const FEWEST_TO_JUDGE = 200;

function printLine(name: string, cells: (string | number)[], note = ''): void {
  console.log(`  ${name.padEnd(30)}${cells.map((cell) => String(cell).padStart(11)).join('')}  ${note}`.trimEnd());
}

function printHeading(name: string): void {
  printLine(name, ['estimates', 'converged', 'within ±2', 'over 4', 'ample', 'converged']);
  const { covered, farOff, ampleConverged } = BOUNDS;
  printLine('', ['', '', `≥ ${100 * covered}%`, `< ${100 * farOff}%`, '', `≥ ${100 * ampleConverged}%`]);
}

function printScore(name: string, cases: Case[], { note = '', fewest = 0 }): void {
  const score = scoreOf(cases);
  const { estimates, converged, covered, farOff, ample, ampleConverged } = score;
  const percent = (part: number, whole: number): string => (whole ? `${((100 * part) / whole).toFixed(1)}%` : '-');
  const trusted = [percent(converged, estimates), percent(covered, converged), percent(farOff, converged)];
  const misses = converged < fewest ? [] : missesOf(score);
  const verdict = misses.length > 0 ? `  MISSED ${misses.join(', ')}` : '';
  printLine(name, [estimates, ...trusted, ample, percent(ampleConverged, ample)], note + verdict);
  if (misses.length > 0) process.exitCode = 1;
}

function printCase(one: Case): void {
  const { family, trial, description, estimator, detail, estimate, truth, ample } = one;
  const verdict = `${estimate.converged ? 'converged' : estimate.doubt}${ample ? ', amply long' : ''}`;
  const numbers = `${estimate.value} ± ${estimate.error?.toPrecision(2) ?? null} against ${truth}`;
  console.log(`    HONESTY=${family}:${trial} npm run bench -- honesty\n      ${description}`);
  console.log(`      ${estimator} ${detail}: ${numbers}, ${deviationOf(one).toFixed(1)} errors off, ${verdict}`);
}

/** The trusted estimates that are furthest off, and some false alarms, each from another trial. */
function worstOf(cases: Case[]): Case[] {
  const wrong = cases.filter((one) => one.estimate.converged && deviationOf(one) > 3);
  const doubted = cases.filter(({ ample, estimate }) => ample && !estimate.converged);
  return [wrong.sort((one, other) => deviationOf(other) - deviationOf(one)), doubted].flatMap((list) =>
    list.filter((one) => list.find(({ trial }) => trial === one.trial) === one).slice(0, WORST_CASES),
  );
}

export async function run(): Promise<void> {
  const { HONESTY = '', HONESTY_SCALE = '1' } = process.env;
  const [names, trial] = HONESTY.split(':');
  const scale = Number(HONESTY_SCALE);
  const families = FAMILIES.filter(({ name }) => names.split(',').some((part) => name.includes(part)));
  if (families.length === 0 || !(scale > 0 && scale < Infinity) || !/^\d+$/.test(trial ?? '0')) {
    console.error('HONESTY takes parts of names, or FAMILY:TRIAL, and HONESTY_SCALE a positive number. The families:');
    console.error(FAMILIES.map(({ name }) => name).join(', '));
    process.exitCode = 2;
    return;
  }
  if (trial !== undefined) {
    for (const family of families) (await casesOf(family, [Number(trial)])).forEach(printCase);
    return;
  }
  const all: Case[][] = [];
  printHeading('family');
  for (const family of families) {
    const before = process.cpuUsage();
    const cases = await casesOf(family, Array(Math.ceil(scale * family.trials)).keys());
    const { user, system } = process.cpuUsage(before);
    printScore(family.name, cases, { note: `${((user + system) / 1e6).toFixed(1)} s` });
    if (names) worstOf(cases).forEach(printCase);
    all.push(cases);
  }
  // An estimator that fails could hide among the others of its family.
  console.log();
  printHeading('estimator');
  const cases = all.flat();
  for (const name of [...new Set(cases.map(({ estimator }) => estimator))].sort())
    printScore(
      name,
      cases.filter(({ estimator }) => estimator === name),
      { fewest: FEWEST_TO_JUDGE },
    );
}
