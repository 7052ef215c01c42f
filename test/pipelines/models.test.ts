import { predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { inRepository, reference } from '../helpers.js';

const pathOf = (name) => inRepository(`pipelines/models/${name}.ts`);

async function exact(name, params) {
  const { model } = (await import(pathOf(name))).default;
  return predict(model, params, { method: 'exact' }).measurements;
}

test.each([
  ['slow-bath', 'a slow, biased bath', { particles: 4, bath: 0.2, bias: -0.5, swap: 0.2 }],
  ['adsorption', 'adsorption', { adsorb: 0.2, desorb: 0.3 }],
  ['sticky-bath', 'a sticky bath', { particles: 4, bond: 1.2, epsilon: 0.1 }],
])('%s on a ring has the reference values', async (name, title, params) => {
  const { expected } = reference('rules').cases.find((each) => each.name === title);
  const { velocity, diffusion } = await exact(name, { length: 9, width: 1, ...params });
  expect(velocity.value).toBeCloseTo(expected.velocity, 6);
  expect(diffusion.value).toBeCloseTo(expected.diffusion, 6);
});

test("a sticky bath in a channel has Boltzmann's weights", async () => {
  const [length, width, bond] = [5, 3, 1.5];
  const sites = Array.from({ length: length * width }, (_, at) => [at % length, Math.floor(at / length) - 1]);
  const free = sites.filter(([x, y]) => x !== 0 || y !== 0);
  const touch = ([x, y], [u, v]) => Math.min(Math.abs(x - u), length - Math.abs(x - u)) + Math.abs(y - v) === 1;
  const weightAt = (site) =>
    free.reduce((sum, other) => sum + (`${other}` === `${site}` ? 0 : Math.exp(bond * touch(site, other))), 0);
  const total = free.reduce((sum, site) => sum + weightAt(site), 0);
  const { density } = await exact('sticky-bath', { length, width, bond, particles: 2, p: 0, q: 0 });
  expect(density).toHaveLength(14);
  for (const { x, y, value } of density)
    expect(value).toBeCloseTo((2 * weightAt([(x + length) % length, y])) / total, 8);
});

test('an active tracer alone diffuses as a telegraph process with the noise of its hops', async () => {
  const { velocity, diffusion } = await exact('active-tracer', { length: 5, particles: 0, speed: 3, tumble: 0.2 });
  expect(velocity.value).toBeCloseTo(0, 8);
  expect(diffusion.value).toBeCloseTo(3 ** 2 / (2 * 0.2) + 3 / 2, 8);
});

test('one obstacle slows the tracer as it does a lone walker', async () => {
  const [size, force] = [4, 2];
  const hops = [
    [1, 0, Math.exp(force / 2)],
    [-1, 0, Math.exp(-force / 2)],
    [0, 1, 1],
    [0, -1, 1],
  ];
  // The obstacle is at site 0.
  let share = Array.from({ length: size * size }, (_, site) => (site ? 1 / (size * size - 1) : 0));
  let velocity = 0;
  for (let step = 0; step < 500; step++) {
    const next = [...share];
    velocity = 0;
    for (const [site, held] of share.entries())
      for (const [dx, dy, rate] of hops) {
        const to = ((site + dx + size) % size) + size * ((Math.floor(site / size) + dy + size) % size);
        if (to === 0) continue;
        next[site] -= 0.1 * rate * held;
        next[to] += 0.1 * rate * held;
        velocity += dx * rate * held;
      }
    share = next;
  }
  const found = await exact('obstacles', { length: size, width: size, obstacles: 1, particles: 0, force });
  expect(found.velocity.value).toBeCloseTo(velocity, 8);
});

test("a lone tracer on a comb drifts only for the backbone's share of the sites", async () => {
  const { velocity } = await exact('comb', { length: 6, width: 7, particles: 0, p: 1.5, q: 0.5 });
  expect(velocity.value).toBeCloseTo(((1.5 - 0.5) * 6) / (6 + 3 * 6), 8);
});
