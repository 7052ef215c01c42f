// The mean field is all but exact for one particle, or one hole, that comes and goes. Where those are scarce, the noise
// that is left comes from the tracer's meetings with two at once, which are far rarer than any move.

import { greatestIndex, max, range, sum } from 'd3-array';
import { isSwap } from '../../../models/kinetics/moves.js';
import { DiagramBuilder, ratesIn } from '../../../models/kinetics/rate-diagram.js';
import { wellMixed } from '../../../models/kinetics/well-mixed.js';
import { type Offset, siteAt } from '../../../models/rules/table.js';
import type { TracerMove, Variables } from '../../../theory/mean-field/variables.js';

/** The share of the sites below which the other letters are scarce beside the commonest. */
const SCARCE = 0.15;
const NEARBY: Offset[] = [
  ...[1, -1, 2, -2].map((dx) => ({ dx, dy: 0 })),
  ...[1, -1].flatMap((dy) => [0, 1, -1].map((dx) => ({ dx, dy }))),
];

/**
 * A move that changes nothing, and can happen while one scarce letter is in the tracer's way and another is near. It is
 * counted as the real moves are. There is none where no letter is scarce, or there can never be two.
 */
export function pairMeetings({ kinetics, states, sites }: Variables, state: number): TracerMove[] {
  const { counts, isTracer } = kinetics;
  const { shares } = wellMixed(kinetics);
  const common = greatestIndex(shares.map((share, letter) => (isTracer[letter] ? -1 : share))) as number;
  const staysSingle =
    sites - 1 - counts[common] < 2 && kinetics.moves.every((move) => isSwap(move) || isTracer[move.from]);
  const { site, letter, moves } = states[state];
  const inTheWay = moves.filter(({ partner }) => partner).map(({ step }) => step);
  if (staysSingle || inTheWay.length === 0 || shares[common] < (1 - SCARCE) * (1 - 1 / sites)) return [];

  const siteOf = ({ dx, dy }: Offset): number => siteAt(kinetics, dx, site + 1 + dy);
  const distinct = (offsets: Offset[]): Offset[] =>
    offsets.filter((one, at) => ![-1, site, ...offsets.slice(0, at).map(siteOf)].includes(siteOf(one)));
  const [ways, reads] = [distinct(inTheWay).length, distinct([...inTheWay, ...NEARBY])];
  const builder = new DiagramBuilder(reads);
  const [never, met] = [0, sum(moves, ({ move }) => max(ratesIn(move.rate)))].map((rate) => builder.leaf(rate));
  // What follows a site, if none was found before it and if one was.
  let [afterNone, afterOne] = [never, never];
  for (const read of range(reads.length).reverse()) {
    const branch = (usual: number, scarce: number): number =>
      builder.branch(
        read,
        range(counts.length + 1).map((each) => (each === common ? usual : scarce)),
      );
    [afterNone, afterOne] = [read < ways ? branch(afterNone, afterOne) : never, branch(afterOne, met)];
  }
  const still = { dx: 0, dy: 0 };
  const move = { from: letter, to: letter, ...still, rate: builder.diagram(afterNone), index: -1 };
  return [{ move, origin: site, step: still, next: state }];
}
