import { SeveralSteadyStates } from '../method.js';
import type { Chain } from './chain.js';

type Graph = Pick<Chain, 'size' | 'first' | 'target'>;

/** The states that can be reached from one, nearest first, and a flag for each state. */
function reach({ size, first, target }: Graph, from: number): { states: Int32Array; has: Uint8Array } {
  const [states, has] = [new Int32Array(size), new Uint8Array(size)];
  [states[0], has[from]] = [from, 1];
  let count = 1;
  for (let next = 0; next < count && count < size; next++) {
    for (let entry = first[states[next]]; entry < first[states[next] + 1]; entry++) {
      if (has[target[entry]]) continue;
      has[target[entry]] = 1;
      states[count++] = target[entry];
    }
  }
  return { states: states.subarray(0, count), has };
}

function reversed({ size, first, target }: Graph): Graph {
  const [ends, sources] = [new Int32Array(size + 1), new Int32Array(first[size])];
  for (let entry = 0; entry < first[size]; entry++) ends[target[entry]]++;
  for (let state = 0; state < size; state++) ends[state + 1] += ends[state];
  for (let state = 0; state < size; state++)
    for (let entry = first[state]; entry < first[state + 1]; entry++) sources[--ends[target[entry]]] = state;
  return { size, first: ends, target: sources };
}

/** The states in which the chain ends up, in order. It gives up if there are several such classes. */
export function closedClass(chain: Chain): Int32Array {
  const backwards = reversed(chain);
  for (let root = chain.size - 1; ; ) {
    const [ahead, behind] = [reach(chain, root), reach(backwards, root)];
    const beyond = ahead.states.findLast((state) => !behind.has[state]);
    if (beyond !== undefined) root = beyond;
    else if (behind.states.length === chain.size) return ahead.states.sort();
    else {
      const frozen = chain.first[root] === chain.first[root + 1] ? ', and the model can freeze' : '';
      throw new SeveralSteadyStates(
        `finds several steady states, so that the one a run reaches depends on its seed${frozen}`,
      );
    }
  }
}

/** The chain on a closed class of its states, in the order given. */
export function restricted(chain: Chain, states: Int32Array): Chain {
  if (states.length === chain.size && states.every((state, index) => state === index)) return chain;
  const renumbered = new Int32Array(chain.size);
  for (const [index, state] of states.entries()) renumbered[state] = index;
  const [first, target] = [new Int32Array(states.length + 1), new Int32Array(chain.first[chain.size])];
  const [rate, step] = [new Float64Array(target.length), new Int8Array(target.length)];
  let count = 0;
  for (const [index, state] of states.entries()) {
    for (let entry = chain.first[state]; entry < chain.first[state + 1]; entry++) {
      target[count] = renumbered[chain.target[entry]];
      rate[count] = chain.rate[entry];
      step[count++] = chain.step[entry];
    }
    first[index + 1] = count;
  }
  return { size: states.length, first, target, rate, step };
}
