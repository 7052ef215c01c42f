import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { commandOf } from '../../src/lab/command.js';
import { LabRun } from '../../src/lab/lab-run.js';
import { LIMITS } from '../../src/lab/limits.js';
import { PRESETS } from '../../src/lab/presets.js';
import { fragmentOf, planOf, presetSettings, settingsIn } from '../../src/lab/settings.js';
import { models } from '../../src/models/index.js';
import { cli, expectAgreement, expectRefusal, scratchFolder } from '../helpers.js';

const planFor = (fragment) => planOf(settingsIn(fragment), 1);

test('every model has a preset, and every preset is a run that its link repeats', () => {
  expect(new Set(Object.values(PRESETS).map(({ model }) => model))).toEqual(new Set([...Object.keys(models), 'rules']));
  for (const [name, { params }] of Object.entries(PRESETS)) {
    expect(planFor(`#preset=${name}`).params).toMatchObject(params);
    expect(planFor(fragmentOf(presetSettings(name)))).toEqual(planFor(`#preset=${name}`));
  }
});

test('a page with no link runs the first preset', () => {
  expect(planFor('')).toEqual(planFor('#preset=channel'));
});

test('the preset of negative mobility drifts against its drive', async () => {
  const labRun = new LabRun(() => undefined);
  await labRun.run(planFor('#preset=negative-mobility&time=1.5e5'));
  expectAgreement(labRun.result.measurements.velocity, -0.0776, { maxError: 0.004, referenceError: 0.0004 });
});

test('a link holds any text', () => {
  const text = fc.string({ unit: 'grapheme' }).filter((given) => given.trim() !== '');
  fc.assert(
    fc.property(fc.dictionary(text, text), (given) => {
      const settings = { ...given, model: 'disks' };
      expect(settingsIn(fragmentOf(settings))).toEqual(settings);
    }),
    { seed: 1 },
  );
});

test('any link is a run within the limits, or is refused', () => {
  const names = Object.values(models).flatMap(({ schema }) => Object.keys(schema.shape));
  const name = fc.constantFrom(...names, 'time', 'warmUp', 'seed', 'preset', '__proto__', 'constructor');
  const text = fc.oneof(
    fc.nat(12).map(String),
    fc.nat(1e5).map(String),
    fc.double().map(String),
    fc.json({ maxDepth: 2 }),
  );
  let runs = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.keys(models)),
      fc.array(fc.tuple(name, text), { maxLength: 2 }),
      (model, pairs) => {
        const outcome = attempt(() => planFor(`#${new URLSearchParams([['model', model], ...pairs])}`));
        if (outcome instanceof InputError) return;
        const { params, time, warmUp } = outcome;
        expect(
          model === 'disks' ? params.particles / LIMITS.disks : (params.length * (params.width ?? 1)) / LIMITS.sites,
        ).toBeLessThanOrEqual(1);
        expect(warmUp < time && time <= 1e15).toBe(true);
        runs++;
      },
    ),
    { seed: 1, numRuns: 400 },
  );
  expect(runs).toBeGreaterThan(100);
});

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

test.each([
  ['#model=ssep2d&length=10001&width=2', 'at most 20000 sites; got 20002'],
  ['#model=disks&length=1e4&particles=2001', 'at most 2000 particles'],
  ['#model=ssep1d&tracers=11', 'at most 10 tracers'],
  ['#model=ssep1d&tracers=[{', 'tracers is not valid JSON'],
  ['#model=ssep1d&width=2', 'ssep1d has no parameter "width"'],
  ['#time=5&warmUp=5', 'warmUp must be shorter than the run'],
  ['#preset=toString', 'preset must be one of channel'],
  [`#p=${'1'.repeat(20_000)}`, 'a link must be at most 20000 characters'],
])('link %# is refused', (fragment, message) => {
  expect(() => planFor(fragment)).toThrow(message);
});

test('the command quotes a list for the shell', () => {
  expect(commandOf(planFor('#model=ssep1d&tracers=[{"x": 0}, {"x": 5}]&time=100&sharpen=no'))).toBe(
    `tracerflow run ssep1d --length 500 --particles 99 --p 1.3 --q 0.7 --epsilon 0.1 --tracers '[{"x":0},{"x":5}]' --time 100 --warm-up 10 --seed 1`,
  );
});

test('the lab replaces an earlier lab and nothing else, under a name that a browser opens', () => {
  const cwd = scratchFolder();
  expect([cli('lab', { cwd }).status, cli('lab', { cwd }).status]).toEqual([0, 0]);
  expectRefusal('lab --out run.log', /--out must be a file that ends in \.html/, { cwd });
  writeFileSync(join(cwd, 'mine.html'), 'mine');
  expectRefusal('lab --out mine.html', /is not a lab/, { cwd });
  expect(readdirSync(cwd).sort()).toEqual(['lab.html', 'mine.html']);
  expect(readFileSync(join(cwd, 'mine.html'), 'utf8')).toBe('mine');
});
