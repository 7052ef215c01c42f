import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cliJson, expectRefusal, inRepository, scratchFolder } from '../../helpers.js';

describe('a pipeline file', () => {
  const pipeline = (measurements) => `
    import { definePipeline, rate, velocity } from 'tracerflow';
    const kind: string = 'exchange';
    export default definePipeline({ model: 'ssep1d', params: { length: 20, particles: 5 }, time: 3000, measurements: { ${measurements} } });`;

  test.each(['none', 'commonjs'])('runs and replays alike, where the package.json is: %s', (type) => {
    const cwd = scratchFolder();
    if (type !== 'none') writeFileSync(join(cwd, 'package.json'), JSON.stringify({ type }));
    writeFileSync(
      join(cwd, 'own.ts'),
      pipeline("v: velocity(), diffusion: rate(() => 1), '=1+1': rate((event) => event.kind === kind)"),
    );
    const live = cliJson('run own.ts --epsilon 0.5 --record run.log --out out', { cwd });
    expect(live).toMatchObject({ params: { length: 20, epsilon: 0.5 }, time: 3000 });
    expect(Object.keys(live.theory.measurements)).toEqual(['v']);
    expect(live.measurements['=1+1'].value).toBeGreaterThan(0.1);
    expect(cliJson('replay run.log --pipeline own.ts', { cwd }).measurements).toEqual(live.measurements);
    expect(readFileSync(join(cwd, 'out/estimates.csv'), 'utf8')).toContain("\n'=1+1,");
  });

  test.each([
    [pipeline('v: velocity'), /own\.ts:4: v is not a measurement/],
    [pipeline('v: rate((event) => event.no.such)'), /own\.ts:4: Cannot read properties/],
    [pipeline('v: velocity('), /own\.ts.*ERROR/s],
    [Buffer.from(pipeline('v: velocity()'), 'utf16le'), /own\.ts is not UTF-8/],
    ['export const nothing = 1;', /must end with: export default definePipeline/],
  ])('that is wrong is refused with its place', (code, message) => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'own.ts'), code);
    expectRefusal('run own.ts', message, { cwd });
  });

  test('starts afresh for each job, whatever it keeps in a variable', () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'own.ts'), `let seen = 0; ${pipeline('first: rate(() => ++seen === 1)')}`);
    const { points } = cliJson('sweep own.ts --vary p=1,2,3 --workers 1 --warm-up 0', { cwd });
    expect(points.map(({ measurements }) => measurements.first.value)).toEqual([1 / 3000, 1 / 3000, 1 / 3000]);
  });

  test.each(readdirSync(inRepository('pipelines')).filter((name) => name.endsWith('.ts')))(
    'pipelines/%s runs',
    (name) => {
      const { measurements } = cliJson(['run', inRepository(`pipelines/${name}`), '--time', '2000', '--seed', '1']);
      for (const measured of Object.values(measurements)) expect([measured].flat()[0].value).toBeTypeOf('number');
    },
  );
});

test.each(['{}', '{ "type": "commonjs" }'])(
  'a .js pipeline runs in the package %s, beside modules of both kinds',
  (manifest) => {
    const cwd = scratchFolder();
    const files = {
      'package.json': manifest,
      'length.js': 'export const length = 9;',
      'particles.js': '// Others import particles from here.\nmodule.exports = { particles: 4 };',
      'ring.js': `import { definePipeline, velocity } from 'tracerflow';
      import { length } from './length.js';
      import old from './particles.js';
      export default definePipeline({ model: 'ssep1d', params: { length, ...old }, measurements: { velocity: velocity() } });`,
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    expect(cliJson('run ring.js --time 10', { cwd }).params).toMatchObject({ length: 9, particles: 4 });
  },
);

test('a CommonJS file that only quotes module syntax stays CommonJS', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'size.js'), '/*\nexport default 9;\n*/\nmodule.exports = 9;');
  writeFileSync(
    join(cwd, 'ring.js'),
    `import { definePipeline, velocity } from 'tracerflow';
    import length from './size.js';
    export default definePipeline({ model: 'ssep1d', params: { length, particles: 4 }, measurements: { v: velocity() } });`,
  );
  expect(cliJson('run ring.js --time 10', { cwd }).params.length).toBe(9);
});

test('a .js pipeline with a syntax error is refused for that, and not for being a module', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'package.json'), '{ "type": "commonjs" }');
  writeFileSync(join(cwd, 'ring.js'), "import { velocity } from 'tracerflow';\nexport default { v: velocity(");
  expectRefusal('run ring.js', /^error: ring\.js.*Parse error/, { cwd });
});
