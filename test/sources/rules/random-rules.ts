import fc from 'fast-check';
import { defineLattice } from 'tracerflow';

export const DIRECTIONS = { right: [1, 0], left: [-1, 0], up: [0, 1], down: [0, -1] };
export const quiet = { onWarning: () => undefined };

const rates = fc.constantFrom(0.03, 0.3, 0.7, 1, 2.5);
const site = (letters) => fc.constantFrom(...letters);

/** A rate that depends on up to three sites nearby. */
const rateFunction = fc
  .tuple(
    rates,
    fc.array(fc.tuple(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -1, max: 1 }), site('.abT#')), {
      minLength: 1,
      maxLength: 3,
    }),
  )
  .map(
    ([base, reads]) =>
      (at) =>
        reads.reduce((rate, [along, across, letter]) => (at(along, across) === letter ? 0.37 * rate : rate), base),
  );
const anyRate = fc.oneof(rates, rates, rateFunction);

function ruleOf(longest) {
  const conditions = (most) => fc.array(site('***.abT'), { maxLength: most }).map((sites) => sites.join(''));
  const pair = fc.constantFrom('a.', '.a', 'b.', 'T.', '.U', 'Ta', 'bU', 'ab', 'TU');
  const swap = fc
    .tuple(conditions(1), pair, conditions(longest - 2))
    .map(([first, [one, other], between]) => [first + one + between + other, first + other + between + one]);
  const change = fc
    .tuple(fc.constantFrom('.a', 'a.', 'ab', 'ba', 'b.', 'TU', 'UT'), conditions(1))
    .map(([[from, to], next]) => [from + next, to + next]);
  const directed = fc.record(
    { right: anyRate, left: anyRate, up: anyRate, down: anyRate },
    { requiredKeys: ['right'] },
  );
  return fc
    .tuple(
      fc.oneof(swap, swap, change).filter(([before]) => before.length <= longest),
      anyRate,
      fc.option(directed),
    )
    .map(([[before, after], rate, each]) => [`${before} -> ${after}`, before.length > 1 ? (each ?? rate) : rate]);
}

/** Definitions with every kind of rule, on one of the `lattices`, and with the `common` rules too. */
export function randomDefinitions(lattices, common = {}) {
  return fc.constantFrom(...lattices).chain(({ counts, ...params }) => {
    const longest = Math.min(5, params.length, params.sides === 'periodic' ? params.width : 5);
    return fc
      .array(ruleOf(longest), { minLength: 3, maxLength: 9, size: 'max' })
      .map((rules) => ({ name: 'random', params, counts, rules: { ...Object.fromEntries(rules), ...common } }));
  });
}

export const LATTICES = [
  { length: 9, width: 1, sides: 'walls', counts: { T: 1, U: 1, a: 2, b: 2 } },
  { length: 5, width: 3, sides: 'walls', counts: { T: 1, U: 1, a: 3, b: 3 } },
  { length: 5, width: 5, sides: 'periodic', counts: { U: 1, T: 2, a: 6, b: 5 } },
  { length: 3, width: 2, sides: 'periodic', counts: { T: 1, a: 1, b: 1 } },
  { length: 6, width: 6, sides: 'walls', counts: { T: 1, a: 10, b: 10 } },
];

export const EVERY_MOVE = {
  name: 'every move',
  params: { length: 7, width: 4, sides: 'periodic' },
  counts: { T: 1, U: 1, a: 5, b: 4 },
  rules: {
    ...{ 'a. -> .a': 1, 'b*. -> .*b': 0.5, 'ab -> ba': 0.5, 'T**. -> .**T': { right: 1, up: 0.3 }, 'U. -> .U': 0.4 },
    ...{ 'T*a -> a*T': 0.3, 'U**b -> b**U': 0.3, 'TU -> UT': 1, 'T -> U': 0.1, 'U -> T': 0.1 },
    ...{ '. -> a': 0.05, 'a -> b': 0.1, 'b -> .': 0.2 },
  },
};

export const sourceOf = (definition, options) => defineLattice(definition)({}, { ...quiet, ...options });

/** A lattice that applies events slowly and obviously, and throws at one that does not fit. */
export class PlainLattice {
  constructor({ params, configuration: { x, y, letters } }) {
    Object.assign(this, { width: 1, ...params });
    this.sites = new Map(
      [...letters].flatMap((letter, id) =>
        letter === '.' ? [] : [[this.key(x[id], y[id]), { id, letter, x: x[id], y: y[id] }]],
      ),
    );
  }

  key(x, y) {
    const { length, width, sides } = this;
    if ((sides !== 'periodic' || width === 1) && (y < 1 || y > width)) return -1;
    return ((x + 9 * length) % length) * width + ((y - 1 + 9 * width) % width);
  }

  at(x, y) {
    const key = this.key(x, y);
    return key < 0 ? '#' : (this.sites.get(key)?.letter ?? '.');
  }

  particle(id) {
    return [...this.sites.values()].find((each) => each.id === id);
  }

  /** x stays unwrapped. */
  apply(event) {
    const { kind, particle, x, y, dx, dy } = event;
    const [from, to] = [this.key(x, y), this.key(x + dx, y + dy)];
    const [mover, met] = [this.sites.get(from), this.sites.get(to)];
    const fits = {
      change: this.at(x, y) === event.from && (mover ? mover.id === particle : !this.particle(particle)),
      hop: mover?.id === particle && !met && to >= 0,
      exchange: mover?.id === event.tracer && met?.id === particle,
    };
    if (!fits[kind]) throw new Error(`impossible: ${JSON.stringify(event)}`);
    this.sites.delete(from);
    if (kind === 'change') {
      if (event.to !== '.') this.sites.set(from, { x, y, ...mover, id: particle, letter: event.to });
      return;
    }
    this.sites.set(to, { ...mover, x: mover.x + dx, y: (to % this.width) + 1 });
    if (met) this.sites.set(from, { ...met, x: met.x - dx, y });
  }
}
