import { cumulants, density, derive, displacementDensity } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { EnsembleAccumulator } from '../../src/operators/transient/ensemble-accumulator.js';
import { Replica } from '../../src/operators/transient/replica.js';
import { createRingEngine } from '../../src/sources/lattice/engine.js';
import { ring } from '../operators/transient/helpers.js';

test('over 200 ensembles, two errors cover the exact values 90 to 99% of the time', () => {
  const [time, replicas] = [4, 2000];
  const exact = predict('ssep1d', ring, { times: [time] }).measurements;
  const k = exact.cumulants.map(({ value }) => value);
  const truths = [...k, k[1] / k[0], exact.density[4].value, exact.displacementDensity[4].value];
  const measurements = {
    k: cumulants(),
    ratio: derive({ k: cumulants() }, ({ k }) => k[1].value / k[0].value),
    n: density(),
    xn: displacementDensity(),
  };
  const engine = createRingEngine(ring, 1);
  const replica = new Replica(engine.start(), false, () => engine.start());
  const covered = truths.map(() => 0);
  for (let trial = 0; trial < 200; trial++) {
    const census = new EnsembleAccumulator(replica, measurements, [time]);
    for (let number = 0; number < replicas; number++) {
      engine.restart(trial * replicas + number);
      replica.restart();
      for (let batch = engine.advance(time); batch; batch = engine.advance(time)) replica.follow(batch);
      census.read(0, number);
    }
    const { k, ratio, n, xn } = census.result().measurements;
    for (const [at, { value, error, converged }] of [...k, ratio[0], n[4], xn[4]].entries())
      covered[at] += Number(converged && Math.abs(value - truths[at]) <= 2 * error) / 2;
  }
  expect(
    covered.filter((percent) => percent < 90 || percent > 99),
    `${covered}`,
  ).toEqual([]);
});
