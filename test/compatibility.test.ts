// What a release stored must open in every later one. Add fixtures for a new format; never change the old.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unpack } from 'msgpackr';
import { toTable, writeReport } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { cli, cliJson, expectAgreement, inRepository, reference, scratchFolder } from './helpers.js';

function fixtures(format) {
  const cwd = scratchFolder();
  cpSync(inRepository(`test/fixtures/${format}`), cwd, { recursive: true });
  return { cwd, json: (name) => JSON.parse(readFileSync(join(cwd, name), 'utf8')) };
}

/** Error bars may be estimated better one day; the values follow from the events alone. */
const valuesOf = ({ diffusion: _, ...measurements }) =>
  Object.values(measurements)
    .flat()
    .map(({ value }) => value);

test.each([
  ...['ssep1d', 'ssep2d', 'tracer-only', 'disks', 'trajectory'].map((name) => [1, name]),
  ...['periodic-sides', 'swap-distance', 'several-tracers', 'pooled-passes'].map((name) => [2, name]),
  ...['rules', 'trap'].map((name) => [3, name]),
])('the log %i/%s replays to what its run measured', (folder, name) => {
  const { cwd, json } = fixtures(folder);
  const { measurements, ...facts } = json(`${name}.json`);
  const replayed = cliJson(`replay ${name}.log`, { cwd });
  expect(replayed).toMatchObject(facts);
  expect(valuesOf(replayed.measurements)).toEqual(valuesOf(measurements).map((value) => expect.closeTo(value, 12)));
});

describe('format 1', () => {
  test('a result still makes a table and a report, and its folder returns it', async () => {
    const { cwd, json } = fixtures(1);
    const stored = json('finished/result.json');
    expect(toTable(unpack(readFileSync(join(cwd, 'finished/result.msgpack')))).numRows()).toBe(15);
    expect(readFileSync(await writeReport(join(cwd, 'again'), stored), 'utf8')).toContain('tracer velocity');
    const again = cliJson(`${stored.command.replace('tracerflow ', '')} --out finished`, { cwd });
    expect(valuesOf(again.measurements)).toEqual(valuesOf(stored.measurements));
  });

  /** Carries a folder on a little. The small errors that the callers ask for can come only from what it had stored. */
  function resume(folder) {
    const { cwd } = fixtures(1);
    const { status, time, command } = cliJson(`inspect ${folder}`, { cwd });
    expect(status).toBe('unfinished');
    const result = cliJson(`${command.replace('tracerflow ', '')} --time ${Math.ceil(time) + 1000} --out ${folder}`, {
      cwd,
    });
    expect(result.time).toBeCloseTo(Math.ceil(time) + 1000, 5);
    return result.measurements;
  }

  test('an unfinished lattice run resumes', () => {
    const { expected } = reference('lattice').cases.find(({ kind }) => kind === 'exactWall');
    const measured = resume('unfinished-lattice');
    for (const name of ['velocity', 'wallDensity'])
      expectAgreement(measured[name], expected[name], { maxError: 0.002 });
    expectAgreement(measured.diffusion, expected.diffusion, { maxError: 0.03 });
    for (const bin of measured.density)
      expectAgreement(bin, expected.density[bin.y + 1].at(bin.x), { maxError: 0.001 });
  });

  test('an unfinished run of disks resumes', () => {
    const { measured } = reference('disks').timeStepBias.find(
      ({ dt, integrator }) => dt === 0.1 && integrator === 'ou',
    );
    const { value, se } = measured.velocity;
    expectAgreement(resume('unfinished-disks').velocity, value, { maxError: 0.002, referenceError: se });
  });

  test('a sweep keeps its jobs, and runs only a new point', () => {
    const { cwd, json } = fixtures(1);
    const { points, command } = json('sweep/result.json');
    const { stdout, stderr } = cli(`${command.replace('tracerflow ', '').replace('0.5,1', '0.5,1,2')} --json`, { cwd });
    expect(stderr).toContain('2 of 3');
    expect(
      JSON.parse(stdout)
        .points.slice(0, 2)
        .map(({ measurements }) => measurements),
    ).toEqual(points.map(({ measurements }) => measurements));
  });
});

describe('format 2', () => {
  const measurementsOf = (result) => (result.points ?? [result]).map(({ measurements }) => measurements);

  test.each(['composed-sweep', 'sharpened-replicas', 'ensemble', 'pressure'])(
    'the jobs of a finished %s pool as they did',
    (folder) => {
      const { cwd, json } = fixtures(2);
      const stored = json(`${folder}/result.json`);
      const command = stored.command.replace('tracerflow ', '').replace(` --out ${folder}`, '');
      expect(measurementsOf(cliJson(`${command} --out ${folder}`, { cwd }))).toEqual(measurementsOf(stored));
    },
  );

  test.each([
    ['composed-sweep/result.json', 'perExchange'],
    ['ensemble/result.json', 'cumulants'],
    ['pooled-passes-result.json', 'pieces'],
    ['unfinished-windows.json', 'drift'],
  ])('%s still makes a report', async (name, word) => {
    const { cwd, json } = fixtures(2);
    expect(readFileSync(await writeReport(join(cwd, 'again'), json(name)), 'utf8')).toContain(word);
  });
});

test('format 3: the checkpoint of a model of rules carries on', () => {
  const { cwd } = fixtures(3);
  const { time, measurements } = cliJson('run adsorption.ts --time 20010 --out rules-run', { cwd });
  const { expected } = reference('rules').cases.find(({ name }) => name === 'adsorption');
  expect(time).toBe(20_010);
  expectAgreement(measurements.velocity, expected.velocity, { maxError: 0.015 });
});

test('jobs with totals pool to the values that they gave', () => {
  const { cwd, json } = fixtures(3);
  const stored = json('replica-totals/result.json').measurements;
  const { measurements } = cliJson('run composed.ts --time 2000 --replicas 3 --seed 1 --out replica-totals', { cwd });
  for (const name of ['perExchange', 'memory', 'wake'])
    expect(valuesOf({ [name]: measurements[name] })).toEqual(
      valuesOf({ [name]: stored[name] }).map((value) => expect.closeTo(value, 12)),
    );
});

test('an ensemble that began from another steady state pools its stored job', () => {
  const { cwd, json } = fixtures(3);
  const { command, measurements } = json('recoil/result.json');
  const words = command.replace('tracerflow ', '').replaceAll("'", '');
  const { stdout, stderr } = cli(`${words} --json --out recoil`, { cwd });
  expect(stderr).toContain('Jobs done already: 1 of 1');
  expect(valuesOf(JSON.parse(stdout).measurements)).toEqual(valuesOf(measurements));
});

test('replicas with totals join released ones that have none', () => {
  const { cwd, json } = fixtures(2);
  const stored = json('sharpened-replicas/result.json');
  const command = stored.command.replace('tracerflow ', '').replace(/ --(out|replicas) \S+/g, '');
  const { replicas, measurements } = cliJson(`${command} --replicas 6 --out sharpened-replicas`, { cwd });
  expect(replicas).toBe(6);
  const { value, error } = stored.measurements.velocity;
  expectAgreement(measurements.velocity, value, { maxError: error, referenceError: error });
});
