import { disks, timeAverage, trapForce, velocity, velocityFromOvertakes, wallPressure } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { cliJson, expectAgreement, finalResult, reference } from '../../helpers.js';

const quietly = (params, time) => disks(params, { seed: 1, time, onWarning: () => undefined });
const run = async (params, time, measurements) =>
  (await finalResult(quietly(params, time), measurements, 50)).measurements;
const BROWNIAN = { integrator: 'brownian', gamma: 1 };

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

test.each([BROWNIAN, { tracerMass: 5, walls: 'thermal' }, { tracerMass: 0.3, walls: 'speedmap' }])(
  'without a force, a lone disk is uniform over the width less its diameter: %j',
  async (dynamics) => {
    const params = { ...dynamics, particles: 0, force: 0, width: 3, tracerDiameter: 2, dt: 0.1 };
    const { square } = await run(params, 3e4, { square: timeAverage(({ y }) => y[0] ** 2) });
    expectAgreement(square, 1 / 12, { maxError: 0.001 });
  },
);

test.each([{ ...BROWNIAN, dt: 0.05 }, { gamma: 1 }])(
  'a tracer that blocks the channel pushes all the friction: %j',
  async (dynamics) => {
    // The bath's disks can pass each other, but not the tracer.
    const system = { ...dynamics, length: 14, width: 2.9, particles: 4, tracerDiameter: 2 };
    const pushed = await run({ ...system, force: 3 }, 2e4, { plain: velocity(), sharp: velocity({ sharpen: true }) });
    expectAgreement(pushed.plain, 3 / 6, { maxError: 0.006 });
    expect(pushed.sharp).toMatchObject({ value: 0.5, error: 0 });
    const trap = { ...system, trapStiffness: 3, trapSpeed: 0.5, force: 1 };
    const pulled = await run(trap, 2e4, { plain: trapForce(), sharp: trapForce({ sharpen: true }) });
    expectAgreement(pulled.plain, 0.5 * 6 - 1, { maxError: 0.04 });
    expect(pulled.sharp).toMatchObject({ value: 2, error: 0 });
    expect(predict('disks', trap)).toMatchObject({
      exact: true,
      measurements: { velocity: { value: 0.5 }, trapForce: { value: 2 } },
    });
    expect(predict('disks', { ...system, force: 3 }).measurements.velocity.value).toBe(0.5);
  },
);

test('the balance of forces weighs each overtake by the drag of the disk that is passed', async () => {
  const system = { ...BROWNIAN, length: 10, width: 3.5, particles: 2, dt: 0.02 };
  const other = { tracerDiameter: 1.5, tracerDrag: 4, force: -2 };
  const pushed = await run({ ...system, tracers: [{ force: 3 }, other] }, 1e4, {
    plain: velocity(),
    balanced: velocityFromOvertakes(),
  });
  expectAgreement(pushed.balanced, pushed.plain.value, { maxError: 0.03, referenceError: pushed.plain.error });
  const tracers = [{ trapStiffness: 2, trapSpeed: 1 }, other];
  const pulled = await run({ ...system, tracers }, 1e4, {
    plain: trapForce(),
    sharp: trapForce({ sharpen: true }),
    balanced: velocityFromOvertakes(),
  });
  expectAgreement(pulled.sharp, pulled.plain.value, { maxError: 0.07, referenceError: pulled.plain.error });
  expectAgreement(pulled.balanced, 1, { maxError: 0.01 });
});

test('each tracer has a trap of its own', () => {
  const tracers = '[{"trapSpeed":1},{"trapSpeed":-2,"tracerDrag":2,"tracerDiameter":0.01}]';
  const words = `run disks --integrator brownian --gamma 1 --width 50 --particles 0 --trap-stiffness 2 --dt 0.05 --time 5000 --seed 1 --tracers ${tracers}`;
  const { params, measurements } = cliJson(words);
  expect(params.force).toBe(0);
  for (const [id, force] of [1, -4].entries()) expectAgreement(measurements.trapForces[id], force, { maxError: 0.05 });
});
