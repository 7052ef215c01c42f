import { readFileSync } from 'node:fs';
import { DEFINITION, definedModel } from '../../src/models/rules/definition.js';

export const { cases: referenceCases } = JSON.parse(
  readFileSync(new URL('../reference/rules.json', import.meta.url), 'utf8'),
);

/** A model with these rules and no parameters but its geometry. */
export function ruleModel({ length, width, sides, rules, counts, layout }) {
  const params = { length, ...(width && { width }), ...(sides && { sides }) };
  return { [DEFINITION]: { name: 'trial', params, rules, counts, layout } };
}

export function declared(spec) {
  const model = definedModel(ruleModel(spec));
  const params = model.parse({});
  return { model, params, table: model.table(params) };
}

export const HOPS = { 'o. -> .o': 1, 'T. -> .T': { right: 1.5, left: 0.5 } };

/** Small systems which between them use every part of the notation. */
export const VARIED = {
  'a sticky channel whose tracer reads the walls': {
    ...{ length: 3, width: 3, counts: { T: 1, o: 3 } },
    rules: {
      'o. -> .o': (at) => 2 ** -[at(-1), at(0, 1), at(0, -1)].filter((letter) => letter === 'o').length,
      'T. -> .T': {
        right: (at) => (at(0, 1) === '#' ? 3 : 1),
        left: 0.4,
        up: 0.7,
        down: (at) => (at(-1) === 'o' ? 2 : 0.3),
      },
    },
  },
  'a tracer that a neighbour turns, with periodic sides': {
    ...{ length: 3, width: 3, sides: 'periodic', counts: { R: 1, o: 3 } },
    rules: {
      'o. -> .o': { right: 1, left: 0.5, up: 0.8, down: 0.3 },
      'R. -> .R': { right: 2, up: 1 },
      'Lo -> oL': { left: 1, down: 0.5 },
      'Ro -> Lo': 0.3,
      'L -> R': 0.6,
    },
  },
  'two tracers that pass, with adsorption beside them': {
    ...{ length: 6, layout: ['A.B...'] },
    rules: {
      'A. -> .A': { right: 2, left: 0.3 },
      'B. -> .B': 0.6,
      'AB -> BA': { right: 0.5 },
      'A. -> Ao': 0.4,
      'o -> .': 0.7,
      'o. -> .o': 1,
    },
  },
  'two species that turn into each other, and a leap': {
    ...{ length: 6, counts: { T: 1, a: 2 } },
    rules: {
      'a. -> .a': 1,
      'b. -> .b': { left: 0.3 },
      'a -> b': 0.2,
      'b -> a': 0.5,
      'T*. -> .*T': { right: 1.2 },
      'bT -> Tb': 0.4,
      'T. -> .T': 0.3,
    },
  },
};
