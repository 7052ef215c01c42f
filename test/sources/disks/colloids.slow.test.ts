import { disks, timeAverage, trapForce, velocity, wallPressure } from 'tracerflow';
import { test } from 'vitest';
import { expectAgreement, finalResult, reference } from '../../helpers.js';

test.each(reference('colloids').cases)('agrees with the brute-force program: $params', async ({ params, expected }) => {
  const wanted = {
    velocity: velocity(),
    tracerYSquared: timeAverage(({ y }) => y[0] ** 2),
    pressure: wallPressure({ bins: 1 }),
    ...(expected.trapForce && { trapForce: trapForce() }),
  };
  const source = disks(params, { seed: 1, time: 8e6 * params.dt, onWarning: () => undefined });
  const { measurements } = await finalResult(source, wanted, 500);
  const measured = { ...measurements, meanPressure: measurements.pressure[0] };
  for (const [label, [value, referenceError]] of Object.entries(expected))
    expectAgreement(measured[label], value, { maxError: 0.011 * value, referenceError, label });
});
