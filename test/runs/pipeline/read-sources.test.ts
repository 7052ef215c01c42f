import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSources } from '../../../src/runs/pipeline/read-sources.js';
import { scratchFolder } from '../../helpers.js';

/** Whether it is noticed that the # in some code turns from one text into another. */
function notices(code, from = '100', to = '2e3') {
  const path = join(scratchFolder(), 'own.ts');
  const digests = [];
  for (const text of [from, to]) {
    writeFileSync(path, `import { definePipeline } from 'tracerflow';\n${code.replace('#', text)}`);
    digests.push(readSources(path, []).digest);
  }
  return digests[0] !== digests[1];
}

test.each([
  'export default definePipeline({ time: # });',
  'const early = { time: 5 }; export default definePipeline({ measurements: f(early), "time": 3 * # });',
  'export default { time: # } satisfies Pipeline;',
  'const time = #; const own = definePipeline({ time, measurements: f((event) => event.time) }); export default own;',
  'const span = { time: # } as const; const own = definePipeline({ ...span }); export { own as default };',
  "import * as flow from 'tracerflow'; export default flow.definePipeline({ time: # });",
])('the time of the run may change in: %s', (code) => {
  expect(notices(code)).toBe(false);
});

test.each([
  'const early = { time: # }; export default definePipeline({ measurements: f(early), time: 100 });',
  'export default definePipeline({ variables: { time: # }, time: 100 });',
  'const time = #; export default definePipeline({ time, measurements: f((event) => event.time > time / 2) });',
  'const span = { time: # }; export default definePipeline({ ...span, measurements: f(span.time) });',
  'const own = definePipeline({ time: #, measurements: f(() => own.time) }); export default own;',
  'export const time = #; export default definePipeline({ time });',
  'export default build({ time: # });',
  'export default definePipeline({ time: remember(#) });',
  'const label = "time: #"; export default definePipeline({ time: 100 });',
])('any other number may not: %s', (code) => {
  expect(notices(code)).toBe(true);
});

test.each([
  ['f("a#b")', ' ', '  ', true],
  ['f(`a#b`)', ' ', '  ', true],
  ['f(/a#b/)', ' ', '  ', true],
  ['function f() { return#1 }', ' ', '\n', true],
  ['// note#f()', ' ', '\n', true],
  ['f("é",#1)', '\n', '\r\n\r\n    ', false],
])('space counts where it has a meaning: %s', (code, from, to, noticed) => {
  expect(notices(code, from, to)).toBe(noticed);
});
