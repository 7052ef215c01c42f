import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { cliJson, inRepository } from '../../helpers.js';

const SYSTEM = 'ssep1d --length 20 --particles 9 --p 1 --q 1 --seed 1';
const RUN = `${SYSTEM} --precision velocity=1% --measure velocity`;
const ENSEMBLE = `${SYSTEM} --times 1,10 --precision cumulants.1=1%`;
const ADVICE = /compatible with 0.*absolute error/;

test.each([
  `run ${RUN}`,
  `run ${RUN} --sharpen`,
  `run ${RUN} --replicas 2`,
  `sweep ${RUN} --vary epsilon=0.1,0.2`,
  `run ${ENSEMBLE}`,
])('%s advises an absolute error while it runs', async (command) => {
  const child = spawn(process.execPath, [inRepository('dist/cli/main.js'), ...command.split(' ')], { timeout: 60_000 });
  let said = '';
  child.stderr.on('data', (text) => {
    said += text;
    if (ADVICE.test(said)) child.kill('SIGKILL');
  });
  expect((await once(child, 'close'))[1]).toBe('SIGKILL');
  expect(said).not.toContain(' away');
});

test.each([
  `run ${RUN} --time 1e5`,
  `run ${RUN} --time 1e5 --replicas 2`,
  `sweep ${RUN} --time 1e5 --vary epsilon=0.1,0.2`,
  `run ${ENSEMBLE} --replicas 500`,
])('%s advises it at the cap, and not a higher cap', (command) => {
  const warnings = cliJson(command).warnings.join('\n');
  expect(warnings).toMatch(ADVICE);
  expect(warnings).not.toMatch(/raise --|add replicas/);
});
