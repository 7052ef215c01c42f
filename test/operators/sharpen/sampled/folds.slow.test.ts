import { defineLattice, density, diffusion, velocity } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { expectAgreement, finalResult } from '../../../helpers.js';
import { HOPS, referenceCases, VARIED } from '../../../theory/rule-models.js';
import { exactOf } from '../agreement.js';
import { run, sharpen } from '../helpers.js';

const modelOf = ({ length, width, sides, rules, counts, layout }) =>
  defineLattice({
    name: 'trial',
    params: { length, ...(width && { width }), ...(sides && { sides }) },
    rules,
    counts,
    layout,
  });
const measured = (model, time, measurements, seed = 1) =>
  finalResult(model({}, { seed, time, onWarning() {} }), measurements, time / 20);

function expectProfile(profile, exact, maxError) {
  expect(profile.map(({ x, y }) => [x, y])).toEqual(exact.map(({ x, y }) => [x, y]));
  for (const [bin, site] of profile.entries()) {
    // A site that a letter never reaches has no error bar.
    expect(site.error ?? 0).toBeLessThan(maxError);
    expect(Math.abs(site.value - exact[bin].value)).toBeLessThan(4.5 * site.error + 1e-10);
  }
}

test.each([...referenceCases, ...Object.entries(VARIED).map(([name, spec]) => ({ name, ...spec }))])(
  '$name agrees with the master equation, for each letter',
  async ({ expected, ...spec }) => {
    const model = modelOf(spec);
    const exact = predict(model, {}, { method: 'exact' }).measurements;
    const profiles = Object.fromEntries(Object.keys(exact.letterDensity).map((of) => [of, density({ of, sharpen })]));
    const { measurements, sharpened } = await measured(model, 1e5, { velocity: velocity({ sharpen }), ...profiles });
    expect(sharpened).toEqual(Object.keys(measurements));
    expectAgreement(measurements.velocity, expected?.velocity ?? exact.velocity.value, { maxError: 4e-3 });
    for (const of of Object.keys(profiles)) expectProfile(measurements[of], exact.letterDensity[of], 6e-3);
  },
);

test.each([
  { length: 8, particles: 3, tracers: 2, epsilon: 0.3 },
  { length: 8, particles: 3, swapDistance: 2, epsilon: 0.5 },
  { length: 4, width: 3, particles: 4, sideRate: 1, epsilon: 0.2 },
  { length: 3, width: 3, particles: 2, sideRate: 1, sides: 'periodic', tracers: [{}, { p: 0.4 }] },
])('a built-in lattice is sampled where it must be: %j', async (params) => {
  const all = { velocity: velocity({ sharpen }), density: density({ sharpen }), diffusion: diffusion({ sharpen }) };
  const [{ measurements, notices }, exact] = [await run(params, 1e5, all), exactOf(params)];
  expect(notices).toEqual([expect.stringMatching(/^diffusion: not sharpened, as only the velocity and the density/)]);
  expectAgreement(measurements.velocity, exact.velocity.value, { maxError: 1.5e-3 });
  expectProfile(measurements.density, exact.density, 3e-3);
});

test('rules that spell a built-in get its estimator, and so its diffusion', async () => {
  const { expected, ...ring } = referenceCases[0];
  const { measurements, sharpened } = await measured(modelOf(ring), 1e5, {
    v: velocity({ sharpen }),
    d: diffusion({ sharpen }),
  });
  expect(sharpened).toEqual(['v', 'd']);
  expectAgreement(measurements.v, expected.velocity, { maxError: 2e-4 });
  expectAgreement(measurements.d, expected.diffusion, { maxError: 0.01 });
});

test('with obstacles drawn at random, it is the velocity of the arrangement that was run', async () => {
  const rules = { 'T. -> .T': { right: 2, left: 0.3, up: 0.5, down: 0.5 } };
  const model = modelOf({ length: 8, width: 3, counts: { T: 1, x: 2 }, rules });
  for (const seed of [1, 2, 3]) {
    const rows = [0, 1, 2].map(() => [...'........']);
    await model({}, { seed, time: 1e-9, onWarning() {} }).forEach(({ configuration: { x = [], y, letters } = {} }) => {
      for (const [id, column] of x.entries()) rows[3 - y[id]][column] = letters[id];
    });
    const exact = predict(modelOf({ length: 8, width: 3, layout: rows.map((row) => row.join('')), rules }));
    const { measurements } = await measured(model, 1e5, { v: velocity({ sharpen }) }, seed);
    expectAgreement(measurements.v, exact.measurements.velocity.value, { maxError: 5e-3 });
  }
});

test('a dilute system is not converged until the tracer has met the bath often', async () => {
  const model = modelOf({ length: 6, counts: { T: 1 }, rules: { ...HOPS, '. -> o': 2e-5, 'o -> .': 1 } });
  const after = async (time) => (await measured(model, time, { v: velocity({ sharpen }) })).measurements.v;
  expect(await after(1e5)).toMatchObject({ converged: false });
  expectAgreement(await after(2e6), predict(model).measurements.velocity.value, { maxError: 2e-5 });
});

test('a tracer that nothing hinders has its exact velocity', async () => {
  const rules = { ...HOPS, 'o. -> .o': 0.3, 'To -> oT': HOPS['T. -> .T'] };
  const { measurements } = await measured(modelOf({ length: 9, counts: { T: 1, o: 4 }, rules }), 10, {
    v: velocity({ sharpen }),
  });
  expect(measurements.v).toEqual({ value: 1, error: 0, converged: true });
});

test('a run that has frozen costs nothing more', async () => {
  const model = modelOf({
    length: 9,
    layout: ['T.o..o..x'],
    rules: { 'T. -> .T': { right: 1 }, 'o. -> .o': { right: 1 } },
  });
  const { measurements } = await measured(model, 1e13, { v: velocity({ sharpen }) });
  expect(measurements.v.value).toBeCloseTo(0, 9);
});
