import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { density } from '../../../src/operators/density.js';
import { overtakeRate } from '../../../src/operators/disks/overtake-rate.js';
import { velocity } from '../../../src/operators/tracer/velocity.js';
import { cliJson, inRepository, scratchFolder } from '../../helpers.js';
import { measured, near, randomFrom, shuffled } from './helpers.js';

describe.skipIf(spawnSync('lmp', ['-h']).status !== 0)('a real LAMMPS run', () => {
  test("gives LAMMPS's own numbers in every style of coordinates, with its rows shuffled", async () => {
    const cwd = scratchFolder();
    const styles = ['id x y', 'ys xs id', 'type xu id', 'id xsu ysu', 'id x ix', 'ix xs id'];
    // LAMMPS itself writes each frame's distances from the tracer, from which the expected values are counted.
    const commands = [
      ...styles.flatMap((columns, at) => [
        `dump d${at} all custom 50 ${at}.dump ${columns}`,
        `dump_modify d${at} format float %.15g`,
      ]),
      'compute unwrapped all property/atom xu',
      'compute tracerX tracer reduce sum c_unwrapped',
      'variable offset atom c_unwrapped-c_tracerX',
      'dump offsets all custom 50 offsets.dump v_offset c_unwrapped',
      'dump_modify offsets format float %.15g sort id',
    ];
    const input = readFileSync(inRepository('docs/samples/channel.lammps'), 'utf8');
    writeFileSync(join(cwd, 'in'), input.replace(/^run /m, `${commands.join('\n')}\nrun `));
    const { status, stdout } = spawnSync('lmp', '-in in -log none -var time 300'.split(' '), { cwd, encoding: 'utf8' });
    expect(status, stdout).toBe(0);
    const ROWS = /(?<=ITEM: ATOMS.*\n)[^I]+/g;
    const text = (name) => readFileSync(join(cwd, `${name}.dump`), 'utf8');
    const frames = text('offsets')
      .match(ROWS)
      .map((rows) => rows.trim().split('\n'))
      .map((rows) => rows.map((row) => row.split(' ').map(Number)));
    const bins = 7;
    const profile = new Array(bins).fill(0);
    for (const [at, [, ...bath]] of frames.entries()) {
      const weight = at === 0 || at === frames.length - 1 ? 0.25 : 0.5;
      for (const [offset] of bath)
        profile[Math.floor(((offset + 3015) % 30) / (30 / bins))] += weight / 300 / (30 / bins);
    }
    const laps = ([, ...bath]) => bath.reduce((sum, [offset]) => sum + Math.floor(offset / 30), 0);
    const passes = (laps(frames[0]) - laps(frames.at(-1))) / 300;
    const speed = (frames.at(-1)[0][1] - frames[0][0][1]) / 300;
    expect([frames.length, passes > 0.02, speed > 0.1]).toEqual([601, true, true]);

    const random = randomFrom(1);
    for (const at of styles.keys()) {
      const mixed = text(at).replace(ROWS, (rows) => `${shuffled(rows.trim().split('\n'), random).join('\n')}\n`);
      const result = await measured(mixed, { dt: 0.01 }, { v: velocity(), j: overtakeRate(), rho: density({ bins }) });
      expect([result.v, result.j, ...result.rho].map(({ value }) => value)).toEqual(
        [speed, passes, ...profile].map((value) => expect.closeTo(value, 10)),
      );
    }
  });

  function lammps(sample, commands, time) {
    const cwd = scratchFolder();
    const input = readFileSync(inRepository(`docs/samples/${sample}`), 'utf8');
    writeFileSync(join(cwd, 'in'), input.replace(/^run /m, `${commands.join('\n')}\nrun `));
    const { status, stdout } = spawnSync('lmp', `-in in -log none -var time ${time}`.split(' '), {
      cwd,
      encoding: 'utf8',
    });
    expect(status, stdout).toBe(0);
    return cwd;
  }
  const valuesOf = ({ measurements }) =>
    Object.values(measurements).flatMap((value) => [value].flat().map((row) => row.value));
  const digits = (name) => `dump_modify ${name} time yes format float %.12g`;

  test('whose image flags roll over gives what its wrapped positions do, as XYZ too', () => {
    const dumps = ['rolled all custom 100 rolled id xu y', 'wrapped all custom 100 wrapped id x y'].flatMap((dump) => [
      `dump ${dump}`,
      digits(dump.split(' ')[0]),
    ]);
    const xyz = ['dump xyz all xyz 100 run.xyz', 'dump_modify xyz format line "%s %.12g %.12g %.12g"'];
    const cwd = lammps('channel.lammps', ['set group all image 511 0 0', ...dumps, ...xyz], 200);
    const [rolled, wrapped, plain] = ['rolled', 'wrapped', 'run.xyz --length 30 --dt 0.01'].map((file) =>
      cliJson(`analyze ${file} --tracer 1 --bins 5`, { cwd }),
    );
    expect(rolled.warnings[0]).toMatch(/image flags roll over/);
    expect(wrapped.measurements.velocity.value).toBeGreaterThan(0.1);
    for (const result of [rolled, plain]) expect(valuesOf(result)).toEqual(near(valuesOf(wrapped), 6));
  });

  test('in a pore with frozen walls, a file to a step, gives what its mobile atoms alone do', () => {
    const dumps = [
      'dump mobile mobile custom 100 mobile id zu',
      digits('mobile'),
      'dump steps all custom 100 step.*.% id type x y z',
      digits('steps'),
    ];
    const cwd = lammps('pore.lammps', dumps, 20);
    const steps = readdirSync(cwd)
      .filter((name) => name.startsWith('step.'))
      .join(' ');
    const chosen = cliJson(`analyze ${steps} --tracer-type 2 --bath-type 1 --axis z --bins 4`, { cwd });
    expect(valuesOf(chosen)).toEqual(
      near(valuesOf(cliJson('analyze mobile --tracer 1 --axis z --bins 4', { cwd })), 6),
    );
    expect(chosen.measurements.density.reduce((sum, { value }) => sum + 3 * value, 0)).toBeCloseTo(15, 9);
    expect(cliJson('analyze pore.dump --tracer 1 --axis z', { cwd }).warnings.join()).toMatch(
      /195 atoms that never move.*types 1, 3/,
    );
  });
});
