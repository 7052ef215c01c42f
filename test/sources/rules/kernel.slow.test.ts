import fc from 'fast-check';
import { density, diffusion, rate, timeAverage, velocity } from 'tracerflow';
import { expect, test } from 'vitest';
import { kineticsOf } from '../../../src/models/kinetics/kinetics.js';
import { compileTable } from '../../../src/models/rules/compile.js';
import { buildChain } from '../../../src/theory/exact/chain.js';
import { masterEquation, steadyState } from '../../../src/theory/exact/master-equation.js';
import { collect, expectAgreement, finalResult, reference } from '../../helpers.js';
import { DIRECTIONS, LATTICES, PlainLattice, randomDefinitions, sourceOf } from './random-rules.js';

const KINDS = ['hop', 'exchange', 'change'];
const ratesByKind = () => Object.fromEntries(KINDS.map((kind) => [kind, rate((event) => event.kind === kind)]));

test.each(reference('rules').cases)(
  '$name agrees with the reference',
  async ({ length, width = 1, rules, layout, expected }) => {
    const source = sourceOf({ name: 'case', params: { length, width }, rules, layout }, { seed: 1, time: 3e5 });
    const chances = Object.entries(expected.at).flatMap(([x, letters]) =>
      Object.entries(letters).map(([letter, chance]) => ({ x: Number(x), letter, chance, name: `${letter} at ${x}` })),
    );
    const bath = chances.filter(({ letter }) => /[a-z]/.test(letter));
    const { measurements: found } = await finalResult(
      source,
      {
        velocity: velocity(),
        diffusion: diffusion(),
        ...ratesByKind(),
        ...Object.fromEntries(
          chances.map(({ x, letter, name }) => [name, timeAverage((state) => state.at(x) === letter)]),
        ),
        ...Object.fromEntries(bath.map(({ letter }) => [letter, density({ of: letter })])),
      },
      1e3,
    );
    expectAgreement(found.velocity, expected.velocity, { maxError: 0.006 });
    expectAgreement(found.diffusion, expected.diffusion, { maxError: 0.08 * expected.diffusion });
    for (const kind of KINDS)
      expectAgreement({ ...found[kind], error: found[kind].error ?? 0 }, expected.rates[kind], {
        maxError: 0.015,
        label: kind,
      });
    for (const { name, chance } of chances)
      expectAgreement({ ...found[name], error: found[name].error ?? 0 }, chance, { maxError: 0.006, label: name });
    // Where the tracer changes rows, a profile's y is the row itself.
    if (found.o?.length === length * width) return;
    for (const { x, letter, name } of bath)
      expect(found[letter].find((bin) => bin.x === x && !bin.y).value).toBeCloseTo(found[name].value, 9);
  },
);

/** Rules that join all configurations, so that the steady state does not depend on the start. */
const MIXING = {
  'a.->.a': 0.2,
  'b.->.b': 0.2,
  'ab->ba': 0.2,
  'T.->.T': 0.2,
  'T->U': 0.2,
  'U->T': 0.3,
  '.->a': 0.1,
  'a->b': 0.1,
  'b->.': 0.2,
};
const SMALL = [
  { length: 6, width: 1, sides: 'walls', counts: { T: 1, a: 1, b: 1 } },
  { length: 5, width: 1, sides: 'walls', counts: { T: 1, U: 1, a: 1 } },
  { length: 3, width: 2, sides: 'walls', counts: { T: 1, a: 1, b: 1 } },
  { length: 2, width: 3, sides: 'periodic', counts: { T: 1, a: 1 } },
];

test('the kernel agrees with the master equation on random rules', async () => {
  const property = fc.asyncProperty(randomDefinitions(SMALL, MIXING), async (definition) => {
    const chain = buildChain(kineticsOf(compileTable(definition.params, definition)), 1e5);
    const exact = masterEquation(chain, steadyState(chain));
    const source = sourceOf(definition, { seed: 1, time: 5e4 });
    const { measurements } = await finalResult(source, { velocity: velocity(), ...ratesByKind() }, 200);
    expectAgreement(measurements.velocity, exact.velocity, { maxError: 0.04, sigmas: 4.5 });
    for (const kind of KINDS)
      expectAgreement(measurements[kind], exact.rates[kind], {
        maxError: 0.01 + 0.02 * exact.rates[kind],
        sigmas: 4.5,
        label: kind,
      });
  });
  await fc.assert(property, { seed: 1, numRuns: 40, endOnFailure: true });
});

/** What a move does, whichever of its two sites it is told from. */
function effectOf(one, other, dx, dy) {
  return one < other ? `${one}${other} ${dx} ${dy}` : `${other}${one} ${0 - dx} ${0 - dy}`;
}

/** The total rate of each effect, from the notation itself. */
function ratesIn(lattice, rules) {
  const totals = new Map();
  for (const [text, given] of Object.entries(rules)) {
    const [before, after] = text.split(' -> ');
    const [first, second] = [...before].flatMap((letter, at) => (letter === after[at] ? [] : [at]));
    for (const [direction, [dx, dy]] of Object.entries(DIRECTIONS).slice(0, before.length > 1 ? 4 : 1)) {
      const rate = typeof given === 'object' ? (given[direction] ?? 0) : given;
      const apart = second - first;
      const effect = second
        ? effectOf(before[first], before[second], apart * dx + 0, apart * dy + 0)
        : `${before[first]}>${after[first]}`;
      for (let x = 0; x < lattice.length; x++)
        for (let y = 1; y <= lattice.width; y++) {
          const at = (along, across = 0) => lattice.at(x + along * dx - across * dy, y + along * dy + across * dx);
          if ([...before].every((letter, along) => (letter === '*' ? at(along) !== '#' : at(along) === letter)))
            totals.set(effect, (totals.get(effect) ?? 0) + (typeof rate === 'function' ? rate(at) : rate));
        }
    }
  }
  return totals;
}

// A count less the integral of its rate has mean 0, and that integral as its variance, whether or not the rules mix.
test.each([
  ['by attempts', {}],
  ['without rejection, beside a fast rule that never matches', { 'TTT -> TTU': 1e5 }],
])('each move comes at the rate that the notation gives it: %s', async (_, fast) => {
  const definitions = randomDefinitions(
    LATTICES.filter(({ sides, width }) => sides === 'walls' || width > 2),
    { 'a. -> .a': 0.1, ...fast },
  );
  const all = { count: 0, expected: 0 };
  const property = fc.asyncProperty(definitions, async (definition) => {
    const [start, ...events] = await collect(sourceOf(definition, { seed: 2, time: 200 }));
    const lattice = new PlainLattice(start);
    const [counts, integrals] = [new Map(), new Map()];
    let time = 0;
    for (const event of events) {
      const rates = ratesIn(lattice, definition.rules);
      for (const [effect, rate] of rates)
        integrals.set(effect, (integrals.get(effect) ?? 0) + rate * (event.time - time));
      time = event.time;
      if (event.kind === 'end') break;
      const { x, y, dx, dy } = event;
      const effect =
        event.kind === 'change'
          ? `${event.from}>${event.to}`
          : effectOf(lattice.at(x, y), lattice.at(x + dx, y + dy), dx, dy);
      if (!(rates.get(effect) > 0)) throw new Error(`no rule allows ${JSON.stringify(event)}`);
      counts.set(effect, (counts.get(effect) ?? 0) + 1);
      lattice.apply(event);
    }
    for (const [effect, integral] of integrals) {
      const count = counts.get(effect) ?? 0;
      expect(Math.abs(count - integral), effect).toBeLessThan(4.5 * Math.sqrt(integral) + 5);
      all.count += count;
      all.expected += integral;
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 30, endOnFailure: true });
  expect(all.expected).toBeGreaterThan(2e4);
  expect(Math.abs(all.count - all.expected)).toBeLessThan(4 * Math.sqrt(all.expected));
});
