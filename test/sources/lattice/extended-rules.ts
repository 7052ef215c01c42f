import { density, diffusion, gap, rowShare, ssep1d, ssep2d, velocities, velocity, wallDensity } from 'tracerflow';
import { expect } from 'vitest';
import { expectAgreement, finalResult, reference } from '../../helpers.js';

const { cases, swapDistanceCases } = reference('extended');
export const steady = [...cases, ...swapDistanceCases].filter(({ kind }) => kind === 'steady');
const OPERATORS = { velocity, velocities, diffusion, density, gap, rowShare, wallDensity };

export async function expectSimulated(model, params, expected) {
  const names = Object.keys(expected).filter((name) => name in OPERATORS);
  const run = { ssep1d, ssep2d }[model](params, { seed: 1, time: 3e5 });
  const operators = Object.fromEntries(names.map((name) => [name, OPERATORS[name]()]));
  const { measurements } = await finalResult(run, operators, 1e3);
  for (const name of names) {
    const [ours, exact] = [[measurements[name]].flat(), [expected[name]].flat()];
    expect(ours.map(({ x, y }) => [x, y])).toEqual(exact.map(({ x, y }) => [x, y]));
    for (const [at, estimate] of ours.entries()) {
      const value = exact[at].value ?? exact[at];
      // Some 700 numbers are compared, so 4 errors would fail by chance too often.
      const bounds = { maxError: name === 'diffusion' ? 0.1 * value : 0.006, sigmas: 4.5 };
      expectAgreement(estimate, value, { ...bounds, label: `${name} ${at}` });
    }
  }
}

/** The quick tests take the cases that cover every rule and measurement between them. */
export const isQuick = ({ name }) => /two equal tracers|side hops and exchanges|oncoming one|across a hole/.test(name);
