import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { commandOf } from '../../src/lab/command.js';
import { LabRun } from '../../src/lab/lab-run.js';
import { fragmentOf, planOf, settingsIn } from '../../src/lab/settings.js';
import { cliJson, scratchFolder } from '../helpers.js';

const planFor = (settings) => planOf(settingsIn(fragmentOf({ preset: 'rules', ...settings })), 1);

test('a link keeps the rules, and the command gives the numbers of the lab', async () => {
  const rules = "# END\n'T. -> .T': { right: 2 * p, up: 1, down: 1 }, // `$(ls)`\no. -> .o: 1\n. -> o: 0.1\no -> .: q";
  const plan = planFor({ rules, counts: 'T 1, o = 2', layout: '..x\n...', length: '9', width: '2', time: '300' });
  const labRun = new LabRun(() => undefined);
  await labRun.run(plan);
  const [, file, text, command] = /^cat > (\S+) <<'END'\n(.*?)\nEND\ntracerflow (.*)$/s.exec(commandOf(plan));
  expect(text).not.toContain('ls)');
  const cwd = scratchFolder();
  writeFileSync(join(cwd, file), text);
  const { measurements } = cliJson(command, { cwd });
  expect(Object.keys(measurements)).toEqual(expect.arrayContaining(['rowShare', 'density of o', 'density of x']));
  expect(measurements).toEqual(JSON.parse(JSON.stringify(labRun.result.measurements)));
});

const manyRules = Array.from({ length: 25 }, (_, at) => `T.${' '.repeat(at)}-> .T: 1`).join('\n');

test.each([
  [{ rules: 'o. -> .o: 1\nTo. -> .To: 1' }, "rules: line 2: the rule 'To. -> .To' is a push"],
  [{ rules: 'T. -> .T: forwards 1' }, `rules: the rule 'T. -> .T' has the unknown direction "forwards"`],
  [{ rules: 'T. -> .T: -1' }, "rules: the rule 'T. -> .T' has the rate -1"],
  [{ rules: 'T. -> .T: alert(1)' }, `the rule 'T. -> .T' has the rate "alert(1)"`],
  [{ rules: 'T. -> .T: constructor' }, 'unknown parameter "constructor"; there are p, q'],
  [{ rules: '{' }, "the rule '{' needs a colon"],
  [{ rules: 'o'.repeat(2001) }, 'rules must be at most 2000 characters'],
  [{ rules: manyRules }, 'at most 24 rules'],
  [{ rules: 'a**** -> b****: 1', counts: 'T 1, c 1, d 1, e 1, f 1' }, 'at most 6 letters; got 7'],
  [{ rules: 'ao -> .o: 1\na*T -> .*T: 2\na**o -> .**o: 3' }, "the rule 'ao -> .o' makes the same move as too many"],
  [{ counts: 'T: 1, T: 2' }, 'counts must be each letter once'],
  [{ counts: 'T: 1, o: 400' }, 'counts has too many particles'],
  [{ counts: 'T: 11' }, 'at most 10 tracers'],
  [{ layout: '<b>', width: '1' }, 'a row of layout must be made of letters'],
  [{ length: '20000', width: '200' }, 'at most 20000 sites'],
])('mistake %# is named', (settings, message) => {
  expect(() => planFor(settings)).toThrow(message);
});

test('any text is a run with a finite time, or is refused', () => {
  const line = fc.tuple(
    fc.constantFrom('T. -> .T', 'o. -> .o', '. -> o', 'o -> .', 'T -> U', 'To -> oT', 'o*. -> .*o', 'T -> o'),
    fc.constantFrom('0', '1', '1e6', '1e-300', 'p * q', 'right 1', 'up q, left 2', '1e999'),
  );
  const lines = fc.array(fc.oneof({ arbitrary: line.map((parts) => parts.join(': ')), weight: 9 }, fc.string()), {
    maxLength: 4,
  });
  let runs = 0;
  fc.assert(
    fc.property(lines, (written) => {
      try {
        const { time, warmUp } = planFor({ rules: written.join('\n') });
        expect(warmUp >= 0 && warmUp < time && time <= 1e15).toBe(true);
        runs++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { seed: 1, numRuns: 150 },
  );
  expect(runs).toBeGreaterThan(30);
});
