// Pools any measurement over the pieces of a stream. Each piece gets a fold of its own, so that no step, lag or wait
// reaches from one into the next, and their totals are added up.

import { InputError } from '../../errors.js';
import type { Piece, StartEvent } from '../../events/types.js';
import { Averages, type BlockBoundary } from '../../statistics/averages.js';
import { stackRows } from '../../statistics/stack-rows.js';
import { boundaryOf, type Fold, type FoldFactory, type Scope } from '../fold/fold.js';
import { PooledBlocks } from './blocks.js';
import { splitIntoPieces, startOfPiece } from './walk.js';

type Make = (start: StartEvent) => Fold<unknown>;
type Pooling = Pick<Fold<unknown>, 'step' | 'result'>;

const asText = (value: unknown): string =>
  JSON.stringify(value, (_, part) =>
    part instanceof Map || part instanceof Set ? [...part] : typeof part === 'bigint' ? String(part) : part,
  );

function summed(name: string, start: StartEvent, pieces: readonly Piece[], make: Make, fresh: Fold<unknown>): Pooling {
  const size = boundaryOf(fresh, start.time).totals.length;
  const blocks = new PooledBlocks(pieces, size);
  let first: Fold<unknown> | undefined;
  let latest = fresh;
  let open: BlockBoundary | undefined;
  const refuse = (why: string): InputError => new InputError(`${name} cannot be pooled over several pieces: ${why}`);
  const step = splitIntoPieces(start, pieces, (own, number) => {
    const fold = make(own);
    const piece = pieces[number];
    let place = blocks.at(piece, own.time);
    first ??= fold;
    latest = fold;
    open = boundaryOf(fold, own.time);
    if (open.totals.length !== size) throw refuse('its totals are not of one size in all of them');
    return {
      step: (batch) => fold.step(batch),
      due: place.until,
      pause(time, isLast) {
        const boundary = boundaryOf(fold, time);
        blocks.add(place.block, piece, open as BlockBoundary, boundary);
        open = isLast ? undefined : boundary;
        place = blocks.at(piece, time);
        this.due = place.until;
      },
    };
  });
  return {
    step,
    result({ endTime }) {
      const unfinished = open && ([open, boundaryOf(latest, endTime)] as [BlockBoundary, BlockBoundary]);
      const { whole, valuesOnly } = blocks.averages(unfinished);
      // A result that depends on the totals alone is the same from folds that have seen different pieces.
      const [one, ...others] = [latest, first ?? fresh, fresh].map((fold) => asText(fold.result(valuesOnly)));
      if (others.every((other) => other === one)) return latest.result(whole);
      throw refuse(
        'its result reads its state, which each piece has by itself. Take the result from the statistics of its totals alone',
      );
    },
  };
}

/** A measurement without totals cannot be averaged. Each piece's result is kept, as rows with a `piece` column. */
function keptApart(start: StartEvent, pieces: readonly Piece[], make: Make): Pooling {
  const finished: [piece: number, result: unknown][] = [];
  let current: ((time: number) => (typeof finished)[number]) | undefined;
  const step = splitIntoPieces(start, pieces, (own, number) => {
    const fold = make(own);
    const origin = boundaryOf(fold, own.time);
    const resultAt = (time: number): (typeof finished)[number] => [
      number + 1,
      fold.result(new Averages([origin], boundaryOf(fold, time), 0)),
    ];
    current = resultAt;
    return {
      step: (batch) => fold.step(batch),
      due: Infinity,
      pause(time) {
        finished.push(resultAt(time));
        current = undefined;
      },
    };
  });
  return { step, result: ({ endTime }) => stackRows('piece', current ? [...finished, current(endTime)] : finished) };
}

/** A measurement's fold over a stream of several pieces. Such a stream is never resumed, so nothing is kept. */
export function pooledFold(
  name: string,
  factory: FoldFactory<unknown>,
  start: StartEvent,
  pieces: readonly Piece[],
  scope: Scope,
): Fold<unknown> {
  const make: Make = (own) => factory(own, (state) => state, scope);
  const fresh = make(startOfPiece(start, pieces[0]));
  const { totals: _, ...traits } = fresh;
  const lost = pieces.filter(({ begin, end }) => begin >= end && end > start.time).length;
  if (lost > 0)
    traits.notice ??= `${lost} of the ${pieces.length} pieces are no longer than the warm-up, and were left out`;
  const hasTotals = boundaryOf(fresh, start.time).totals.length > 0;
  return { ...traits, ...(hasTotals ? summed(name, start, pieces, make, fresh) : keptApart(start, pieces, make)) };
}
