import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { best, type Cost, cost, libraryProgram, report, scratch, tracerflow } from './harness.js';

const RUN = 'run ssep2d --time 1e6 --seed 1 --json';
const LOG = join(scratch, 'run.log');

function recording(options?: { allCores: boolean }): Cost {
  return best(2, () => {
    rmSync(LOG, { force: true });
    return cost(tracerflow(`${RUN} --record run.log`), options);
  });
}

export function run(): void {
  const allCores = { allCores: true };
  const plain = best(2, () => cost(tracerflow(RUN), allCores));
  const oneCore = recording();
  const recorded = recording(allCores);
  const replayed = best(2, () => cost(tracerflow('replay run.log --json'), allCores));
  const { events, measurements } = JSON.parse(plain.output);
  if (JSON.stringify(JSON.parse(replayed.output).measurements) !== JSON.stringify(measurements))
    throw new Error('the replay differs');
  const { size } = statSync(LOG);
  report(`bytes per event, in a log of ${(size / 1e9).toFixed(2)} GB`, size / events, 'bytes', { atMost: 7 });
  report('time to record, against the plain run', recorded.seconds / plain.seconds, '×', { atMost: 1.5 });
  report('  with the writing thread on the same core', oneCore.seconds / plain.seconds, '×');
  report('time to replay, against the plain run', replayed.seconds / plain.seconds, '×', { atMost: 1 });
  report('memory while recording', recorded.megabytes, 'MB', { atMost: 250 });
  report('memory while replaying', replayed.megabytes, 'MB', { atMost: 250 });

  const stall = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10)';
  const slow = `await lastValueFrom(replay('run.log').pipe(rate(({ index }) => index % 500000 === 0 && !${stall})));`;
  report(
    'memory while replaying into a slow sink',
    cost(libraryProgram('lastValueFrom, rate, replay', slow), allCores).megabytes,
    'MB',
    { atMost: 250 },
  );
  rmSync(LOG);
}
