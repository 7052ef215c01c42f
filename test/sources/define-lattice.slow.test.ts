import { lastValueFrom } from 'rxjs';
import {
  cumulants,
  defineLattice,
  definePipeline,
  density,
  derive,
  diffusion,
  ensemble,
  snapshot,
  sweep,
  velocity,
} from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { collect, expectAgreement } from '../helpers.js';

const HOPS = { 'o. -> .o': 1, 'T. -> .T': 1 };
const define = (parts) =>
  defineLattice({ name: 'own', params: { length: 10 }, counts: { T: 1, o: 3 }, rules: HOPS, ...parts });

test("a sweep varies the model's parameters, and its measurements may depend on them and on variables", async () => {
  const model = define({
    params: { length: 5, speed: 1 },
    counts: { T: 1 },
    rules: ({ speed }) => ({ 'T. -> .T': { right: speed } }),
  });
  const pipeline = definePipeline({
    model,
    variables: { unit: 1 },
    measurements: ({ speed, unit, width }) => ({
      share: derive({ v: velocity() }, ({ v }) => (v * unit * width) / speed),
    }),
  });
  const points = await collect(
    sweep(pipeline, { vary: { speed: [2, 8], unit: [1, 3] }, time: 4000, seed: 1, replicas: 2 }),
  );
  expect(points).toHaveLength(4);
  for (const { variables, measurements } of points)
    expectAgreement(measurements.share, variables.unit, { maxError: 0.05 });
});

test('an ensemble follows adsorption from an empty ring', async () => {
  const model = define({ params: { length: 4 }, counts: { T: 1 }, rules: { '. -> o': 1, 'o -> .': 0.5, 'T -> U': 2 } });
  const measurements = {
    density: density({ of: 'o' }),
    turned: snapshot((state) => state.at(0) === 'U'),
    cumulants: cumulants(),
  };
  const times = [0.25, 1];
  const { measurements: found } = await lastValueFrom(
    ensemble(definePipeline({ model, measurements }), { times, replicas: 4000, seed: 1 }),
  );
  expect(found.density).toHaveLength(6);
  for (const row of found.density) expectAgreement(row, (1 - Math.exp(-1.5 * row.time)) / 1.5, { maxError: 0.01 });
  for (const row of found.turned) expectAgreement(row, 1 - Math.exp(-2 * row.time), { maxError: 0.01 });
});

describe('quenched disorder', () => {
  // Two of the three holes beside the tracer's row become x, and the third y. The tracer is slow beside a y.
  const model = define({
    params: { length: 3, width: 3 },
    layout: ['.ww', 'Tss', 'w..'],
    counts: { x: 2, y: 1 },
    rules: { 'Ts -> sT': { right: (at) => (at(0, 1) === 'y' ? 0.25 : 1) } },
  });
  const run = (replicas, onWarning) => {
    const pipeline = definePipeline({ model, measurements: { velocity: velocity(), diffusion: diffusion() } });
    return lastValueFrom(sweep(pipeline, { replicas, time: 5000, seed: 1, onWarning }));
  };

  test('one run says that it sees one arrangement', async () => {
    const warnings = [];
    await run(1, (warning) => warnings.push(warning));
    expect(warnings).toContainEqual(expect.stringMatching(/^quenched disorder: x and y are placed at random/));
  });

  test("the replicas' spread is the error, and no fault", async () => {
    const warnings = [];
    const { measurements } = await run(40, (warning) => warnings.push(warning));
    // A lap is three waits, so V = 3/Σt and D = 9Σt²/(2(Σt)³). A third of the arrangements have a wait of 4.
    expectAgreement(measurements.velocity, 2 / 3 + 0.5 / 3, { maxError: 0.05 });
    expectAgreement(measurements.diffusion, 1 / 3 + 0.375 / 3, { maxError: 0.03 });
    expect(measurements.velocity.error).toBeGreaterThan(0.03);
    expect([measurements.velocity.doubt, measurements.diffusion.doubt]).toEqual([undefined, undefined]);
    expect(warnings.join()).not.toMatch(/quenched/);
  });

  test('a few replicas are too few to judge it', async () => {
    const { measurements, warnings } = await run(3, () => undefined);
    expect(measurements.velocity.doubt).toBe('sparse');
    expect(warnings.join()).toMatch(/too few arrangements/);
  });
});
