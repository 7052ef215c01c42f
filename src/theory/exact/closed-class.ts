import { Unsolved } from '../method.js';
import type { Chain } from './chain.js';

type Graph = Pick<Chain, 'size' | 'first' | 'target'>;

/** The states that can be reached from some others, nearest first, and a flag for each state. */
function reach({ size, first, target }: Graph, from: number[]): { states: number[]; has: Uint8Array } {
  const [states, has] = [[...from], new Uint8Array(size)];
  for (const state of from) has[state] = 1;
  for (const state of states) {
    for (let entry = first[state]; entry < first[state + 1]; entry++) {
      if (has[target[entry]]) continue;
      has[target[entry]] = 1;
      states.push(target[entry]);
    }
  }
  return { states, has };
}

function reversed({ size, first, target }: Graph): Graph {
  const [ends, sources] = [new Int32Array(size + 1), new Int32Array(first[size])];
  for (let entry = 0; entry < first[size]; entry++) ends[target[entry]]++;
  for (let state = 0; state < size; state++) ends[state + 1] += ends[state];
  for (let state = 0; state < size; state++)
    for (let entry = first[state]; entry < first[state + 1]; entry++) sources[--ends[target[entry]]] = state;
  return { size, first: ends, target: sources };
}

/** The states in which the chain ends up from this start, in order. It gives up if several classes can be reached. */
export function closedClass(chain: Chain, start: Float64Array): Int32Array {
  const backwards = reversed(chain);
  const { states: reachable } = reach(
    chain,
    [...start.keys()].filter((state) => start[state] > 0),
  );
  for (let root = reachable[reachable.length - 1]; ; ) {
    const [{ states }, { has: leadsToRoot }] = [reach(chain, [root]), reach(backwards, [root])];
    const beyond = states.findLast((state) => !leadsToRoot[state]);
    if (beyond !== undefined) root = beyond;
    else if (reachable.every((state) => leadsToRoot[state])) return Int32Array.from(states).sort();
    else throw new Unsolved('finds several steady states, so that the one a run reaches depends on its seed');
  }
}

/** The chain on a closed class of its states. */
export function restricted(chain: Chain, states: Int32Array): Chain {
  if (states.length === chain.size) return chain;
  const renumbered = new Int32Array(chain.size);
  for (const [index, state] of states.entries()) renumbered[state] = index;
  const [first, target] = [new Int32Array(states.length + 1), new Int32Array(chain.target.length)];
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
