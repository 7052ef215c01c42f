import { test } from 'vitest';
import { diffusion } from '../../../src/operators/tracer/diffusion.js';
import { expectAgreement, gaussians } from '../../helpers.js';
import { measured, range, table } from '../../sources/trajectory/helpers.js';

test("a memory too faint to show at short lags does not bias a trajectory's diffusion constant", async () => {
  // Unit noise, and a weak velocity that lasts 20 frames and adds 0.4 to the constant.
  const normal = gaussians(1);
  let [x, drift] = [0, 0];
  const rows = range(80_000).map((time) => {
    drift = 0.95 * drift + Math.sqrt(0.002) * normal();
    x += drift + normal();
    return [time, 1, x];
  });
  const result = await measured(table(rows, 't,id,x'), {}, { d: diffusion() });
  expectAgreement(result.d, 0.9, { maxError: 0.1, sigmas: 3 });
});
