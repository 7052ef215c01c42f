// Random models from `defineLattice` that are small enough to solve, and their measurements' exact values.

import { defineLattice, density, velocity } from 'tracerflow';
import type { Chain } from '../exact/chain.js';
import type { Quantity, System } from '../protocols.js';
import { Random } from '../random.js';
import { letterAt, type Picture, type RuleMove, type Rules, ruleChain } from './rule-chain.js';

export interface RuleSystem extends System {
  chain: Chain<Picture, RuleMove>;
  /** The least frequent rule, or arrival of letters on the two sites to one side of the tracer, per unit time. */
  rarestRate: number;
}

type Kinds = Record<string, (random: Random) => { layout: Picture; rules: Rules }>;

const rate = (random: Random): number => random.logUniform(0.1, 2);
const rare = (random: Random): number => random.logUniform(1e-4, 1e-2);
const driven = (random: Random): Record<string, number> => ({
  right: random.logUniform(0.5, 3),
  left: random.logUniform(0.1, 1),
});
const hops = (random: Random): Rules => ({ 'o. -> .o': rate(random), 'T. -> .T': driven(random) });
const ring = (random: Random, length = random.integer(5, 8)): Picture => [
  `T${'o'.repeat(random.integer(1, length - 2))}`.padEnd(length, '.'),
];

function active(random: Random, turning: (random: Random) => number): ReturnType<Kinds[string]> {
  const runs = { 'R. -> .R': { right: random.logUniform(1, 4) }, 'L. -> .L': { left: rate(random) } };
  return {
    layout: random.pick([['Ro.', 'o..'], ['Ro..', '....'], ['Roo...']]),
    rules: { 'o. -> .o': 1, ...runs, 'R -> L': turning(random), 'L -> R': turning(random) },
  };
}

function sticky(random: Random, layout: Picture): ReturnType<Kinds[string]> {
  const strength = random.uniform(-1, 2);
  const hop: Rules[string] = (at) => Math.exp((strength / 2) * (Number(at(2) === 'o') - Number(at(-1) === 'o')));
  return { layout, rules: { ...hops(random), 'o. -> .o': hop, 'To -> oT': rate(random) / 4 } };
}

const adsorbing = (random: Random, on: number, off: number): ReturnType<Kinds[string]> => ({
  layout: ring(random, random.integer(4, 7)),
  rules: { ...hops(random), '. -> o': on, 'o -> .': off },
});

export const ORDINARY_RULES: Kinds = {
  'biased bath': (random) => ({
    layout: ring(random),
    rules: { ...hops(random), 'o. -> .o': { right: rate(random), left: rate(random) }, 'To -> oT': rate(random) },
  }),
  adsorption: (random) => adsorbing(random, rate(random) / 4, rate(random) / 2),
  active: (random) => active(random, rate),
  sticky: (random) => sticky(random, ring(random)),
  'two species': (random) => ({
    layout: [random.pick(['Toob..', 'Tob...', 'Tobb...'])],
    rules: { ...hops(random), 'b. -> .b': rate(random), 'ob -> bo': rate(random), 'To -> oT': rate(random) },
  }),
  obstacles: (random) => ({
    layout: random.pick([
      ['.x..', 'To..'],
      ['.x.x', 'To..'],
      ['...', 'Tx.', 'o..'],
    ]),
    rules: { ...hops(random), 'T. -> .T': { ...driven(random), up: rate(random), down: rate(random) } },
  }),
};

export const RARE_RULES: Kinds = {
  'slow bath': (random) => ({ layout: ring(random), rules: { ...hops(random), 'o. -> .o': 10 * rare(random) } }),
  'rare adsorption': (random) => adsorbing(random, rare(random) / 10, rate(random)),
  'rare desorption': (random) => adsorbing(random, rate(random), rare(random)),
  'rare turns': (random) => active(random, (each) => each.pick([rare, rate])(each)),
  'rare swaps': (random) => ({ layout: ring(random), rules: { ...hops(random), 'To -> oT': rare(random) } }),
  'one particle': (random) => ({
    layout: ['To'.padEnd(Math.round(random.logUniform(20, 300)), '.')],
    rules: { ...hops(random), 'To -> oT': random.pick([0, 0.1, 0.5]) },
  }),
  'two sticky particles': (random) => sticky(random, ['Too'.padEnd(random.integer(12, 20), '.')]),
  'brief sprints': (random) => ({
    layout: ring(random, 5),
    rules: {
      ...hops(random),
      'T -> S': 10 * rare(random),
      'S -> T': 100,
      'S. -> .S': { right: random.logUniform(30, 300) },
    },
  }),
};

function ruleSystem(kind: string, { layout, rules }: ReturnType<Kinds[string]>): RuleSystem {
  const chain = ruleChain(rules, layout);
  const fluxes = new Map<string, number>();
  for (const { rule, from, to, rate } of chain.moves) {
    const beside = [1, -1].map((x) =>
      [from, to].map((state) => [x, 2 * x].map((each) => letterAt(chain.states[state], each, 0, false)).join('')),
    );
    for (const event of [rule, ...beside.flatMap(([one, other], side) => (one === other ? [] : `${other} at ${side}`))])
      fluxes.set(event, (fluxes.get(event) ?? 0) + chain.steady[from] * rate);
  }
  const [{ relaxationTime }, rarestRate] = [chain, Math.min(...fluxes.values())];
  const params = { length: layout[0].length, ...(layout.length > 1 && { width: layout.length }) };
  return {
    ...{ kind: `${kind} ${JSON.stringify({ layout, rules })}`, chain, relaxationTime, rarestRate },
    model: defineLattice({ name: 'trial', params, layout, rules }),
    params: {},
    slowestTime: Math.max(relaxationTime, 1 / rarestRate),
    work: chain.fastest,
  };
}

const SYSTEMS_PER_KIND = 24;
const solved = new Map<string, RuleSystem>();

export function drawRules(kinds: Kinds, random: Random): RuleSystem {
  const kind = random.pick(Object.keys(kinds));
  const key = `${kind} ${random.integer(1, SYSTEMS_PER_KIND)}`;
  const system = solved.get(key) ?? ruleSystem(kind, kinds[kind](new Random(key)));
  solved.set(key, system);
  return system;
}

export function ruleQuantities(sharpen: boolean): Quantity<RuleSystem>[] {
  const named = (name: string): string => `${name} of rules${sharpen ? ', sharpened' : ''}`;
  const truthOf = ({ chain, rarestRate }: RuleSystem, total: Parameters<RuleSystem['chain']['rate']>[0]) => {
    const { value, eventRate } = chain.rate(total);
    // What sharpening leaves of the noise may come from any kind of event.
    return { value, eventRate: sharpen ? Math.min(eventRate, rarestRate) : eventRate };
  };
  return [
    (system) => ({
      estimator: named('velocity'),
      measurement: velocity({ sharpen }),
      truth: () => truthOf(system, { added: ({ step }) => step }),
    }),
    (system) => {
      const changesRows = system.chain.moves.some(({ rule }) => /T.*(up|down)/.test(rule));
      return {
        estimator: named('density'),
        measurement: density({ of: 'o', sharpen }),
        truth: ({ x, y = 0 }) => truthOf(system, { held: (picture) => letterAt(picture, x, y, changesRows) === 'o' }),
      };
    },
  ];
}
