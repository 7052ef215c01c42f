// A rate as a decision diagram: each node reads one site, and goes on by the letter there. Equal branches are shared and
// needless readings dropped, so a rate has one diagram however its rules were spelled, and usually a small one.

import { InputError } from '../../errors.js';
import type { Offset } from '../rules/table.js';

/** A leaf has a `rate` and no `next`. Any other node has a `next` for each letter, and a last one for a wall. */
export interface RateNode {
  /** The index of the site that it reads. */
  read: number;
  next?: number[];
  rate: number;
}

export interface RateDiagram {
  /** Counted from the site at which the move starts. */
  reads: Offset[];
  /** Each node comes after those that it leads to, so the root is the last. */
  nodes: RateNode[];
}

/** Overlapping rules with unlike conditions and rates can double a diagram each. */
const MAX_NODES = 300_000;

/** Makes diagrams that read some `sites` in their order. A diagram is known by the index of its root. */
export class DiagramBuilder {
  private readonly nodes: RateNode[] = [];
  private readonly known = new Map<string | number, number>();

  constructor(private readonly sites: Offset[]) {}

  leaf(rate: number): number {
    return this.shared(rate, { read: this.sites.length, rate });
  }

  /** `next` is undefined for what cannot stand at the site. */
  branch(read: number, next: (number | undefined)[]): number {
    const first = next.find((node) => node !== undefined) as number;
    const filled = next.map((node) => node ?? first);
    if (filled.every((node) => node === first)) return first;
    return this.shared(`${read}:${filled}`, { read, next: filled, rate: 0 });
  }

  sum(one: number, other: number, sums = new Map<string, number>()): number {
    const [left, right] = [this.nodes[one], this.nodes[other]];
    const read = Math.min(left.read, right.read);
    const { next } = left.read === read ? left : right;
    if (!next) return this.leaf(left.rate + right.rate);
    const key = `${one} ${other}`;
    if (!sums.has(key)) {
      const after = (node: number, letter: number): number =>
        this.nodes[node].read === read ? (this.nodes[node].next as number[])[letter] : node;
      const branches = next.map((_, letter) => this.sum(after(one, letter), after(other, letter), sums));
      sums.set(key, this.branch(read, branches));
    }
    return sums.get(key) as number;
  }

  /** The diagram below a root, with only the nodes and the sites that it uses. */
  diagram(root: number): RateDiagram {
    const diagram: RateDiagram = { reads: [], nodes: [] };
    const copies = new Map<number, number>();
    const copy = (node: number): number => {
      if (!copies.has(node)) {
        const { read, next, rate } = this.nodes[node];
        const site = this.sites[read];
        if (next && !diagram.reads.includes(site)) diagram.reads.push(site);
        const copied = { read: diagram.reads.indexOf(site), next: next?.map(copy), rate };
        copies.set(node, diagram.nodes.push(copied) - 1);
      }
      return copies.get(node) as number;
    };
    copy(root);
    return diagram;
  }

  private shared(key: string | number, node: RateNode): number {
    if (this.nodes.length > MAX_NODES)
      throw new InputError(
        'the rules for one move tell too many neighbourhoods apart between them: give that move fewer rules, or let them read fewer sites',
      );
    if (!this.known.has(key)) this.known.set(key, this.nodes.push(node) - 1);
    return this.known.get(key) as number;
  }
}

/** The same diagram, with a function applied to each rate. */
export function mapRates({ reads, nodes }: RateDiagram, map: (rate: number) => number): RateDiagram {
  return { reads, nodes: nodes.map((node) => (node.next ? node : { ...node, rate: map(node.rate) })) };
}

export const ratesIn = ({ nodes }: RateDiagram): number[] => nodes.flatMap(({ next, rate }) => (next ? [] : [rate]));

let [means, visits] = [new Float64Array(64), new Float64Array(64)];

/**
 * The mean rate if the sites are independent. The chances of the letters and of a wall at read r stand in `chances`,
 * from `starts[r]` on. `slopes`, if given, gets how much the mean rises if that letter is known to stand there, for one
 * read after another.
 */
export function meanRate(
  { reads, nodes }: RateDiagram,
  chances: ArrayLike<number>,
  starts: ArrayLike<number>,
  slopes?: Float64Array,
): number {
  const root = nodes.length - 1;
  if (root === 0) return nodes[0].rate;
  if (root >= means.length) [means, visits] = [new Float64Array(root + 1), new Float64Array(root + 1)];
  for (let node = 0; node <= root; node++) {
    const { read, next, rate } = nodes[node];
    let mean = rate;
    if (next)
      for (let letter = 0; letter < next.length; letter++) mean += chances[starts[read] + letter] * means[next[letter]];
    means[node] = mean;
  }
  if (!slopes) return means[root];
  slopes.fill(0, 0, reads.length * (nodes[root].next as number[]).length);
  visits.fill(0, 0, root)[root] = 1;
  for (let node = root; node >= 0; node--) {
    const { read, next } = nodes[node];
    if (!next) continue;
    // Each slope is taken from the node's own mean, so that the paths that skip this site rightly add nothing.
    for (let letter = 0; letter < next.length; letter++) {
      slopes[read * next.length + letter] += visits[node] * (means[next[letter]] - means[node]);
      visits[next[letter]] += visits[node] * chances[starts[read] + letter];
    }
  }
  return means[root];
}

type Allows = (letter: number, site: Offset) => boolean;

/** The greatest rate in the neighbourhoods that have only such letters, or walls, as `allows` lets stand. */
export function greatestRateWith({ reads, nodes }: RateDiagram, allows: Allows): number {
  const greatest: number[] = [];
  for (const { read, next, rate } of nodes)
    greatest.push(
      next ? Math.max(...next.map((node, letter) => (allows(letter, reads[read]) ? greatest[node] : 0))) : rate,
    );
  return greatest[nodes.length - 1];
}

export const canFire = (rate: RateDiagram, allows: Allows): boolean => greatestRateWith(rate, allows) > 0;
