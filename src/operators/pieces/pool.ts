// Pools any measurement over the pieces of a stream. Each piece gets a fold of its own, so that no step, lag or wait
// reaches from one into the next, and their totals are added up.

import { InputError } from '../../errors.js';
import type { Piece, StartEvent } from '../../events/types.js';
import { Averages, type BlockBoundary } from '../../statistics/averages.js';
import { type Growth, growthBetween, PooledBlocks } from '../../statistics/pooled-blocks.js';
import { stackRows } from '../../statistics/stack-rows.js';
import { boundaryOf, type Fold, type FoldFactory, type Scope } from '../fold/fold.js';
import { BlockLayout } from './blocks.js';
import { splitIntoPieces, startOfPiece } from './split.js';

type Make = (start: StartEvent) => Fold<unknown>;
type Pooling = Pick<Fold<unknown>, 'step' | 'result' | 'noticeOf'>;

function summed(name: string, start: StartEvent, pieces: readonly Piece[], make: Make, fresh: Fold<unknown>): Pooling {
  const size = boundaryOf(fresh, start.time).totals.length;
  const [layout, blocks] = [new BlockLayout(pieces), new PooledBlocks(size)];
  let [opened, measured] = [0, 0];
  let unfinished: ((time: number) => Growth) | undefined;
  const refuse = (why: string): InputError => new InputError(`${name} cannot be pooled over several pieces: ${why}`);
  const step = splitIntoPieces(start, pieces, (own, number) => {
    const fold = make(own);
    const piece = pieces[number];
    [opened, measured] = [opened + 1, measured + piece.end - own.time];
    const origin = boundaryOf(fold, own.time);
    if (origin.totals.length !== size) throw refuse('its totals are not of one size in all of them');
    let [place, open] = [layout.at(piece, own.time), origin];
    const growthTo = (boundary: BlockBoundary): Growth => {
      const growth = growthBetween(open, boundary);
      fresh.recentre?.(growth.totals, fold.offsets ?? []);
      return growth;
    };
    unfinished = (time) => growthTo(boundaryOf(fold, time));
    return {
      step: (batch) => fold.step(batch),
      due: place.until,
      pause(time, isLast) {
        const boundary = boundaryOf(fold, time);
        if (isLast && fold.takesFromState?.(new Averages([origin], boundary, 0)))
          throw refuse(
            'its result reads its state, which each piece has by itself. Take the result from the statistics of its totals alone',
          );
        blocks.add(place.block, piece.group, growthTo(boundary));
        if (isLast) unfinished = undefined;
        [place, open] = [layout.at(piece, time), boundary];
        this.due = place.until;
      },
    };
  });
  const pooled = ({ endTime }: Averages): Averages =>
    blocks.averages({ span: measured / opened }, unfinished?.(endTime));
  return { step, result: (run) => fresh.result(pooled(run)), noticeOf: (run) => fresh.noticeOf?.(pooled(run)) };
}

/** A measurement without totals cannot be averaged. Each piece's result is kept, as rows with a `piece` column. */
function keptApart(start: StartEvent, pieces: readonly Piece[], make: Make): Pooling {
  const finished: [piece: number, result: unknown][] = [];
  let notice: string | undefined;
  let current: ((time: number) => (typeof finished)[number]) | undefined;
  const step = splitIntoPieces(start, pieces, (own, number) => {
    const fold = make(own);
    const origin = boundaryOf(fold, own.time);
    const averagesAt = (time: number): Averages => new Averages([origin], boundaryOf(fold, time), 0);
    const resultAt = (time: number): (typeof finished)[number] => [number + 1, fold.result(averagesAt(time))];
    current = resultAt;
    return {
      step: (batch) => fold.step(batch),
      due: Infinity,
      pause(time) {
        finished.push(resultAt(time));
        const said = fold.noticeOf?.(averagesAt(time));
        notice ??= said && `in piece ${number + 1}, and perhaps in later ones, ${said}`;
        current = undefined;
      },
    };
  });
  return {
    step,
    noticeOf: () => notice,
    result: ({ endTime }) => stackRows('piece', current ? [...finished, current(endTime)] : finished),
  };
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
  const { needs, caption, effort, quantity, sharpened, notice } = fresh;
  const traits = { needs, caption, effort, quantity, sharpened, notice };
  const lost = pieces.filter(({ begin, end }) => begin >= end && end > start.time).length;
  if (lost > 0)
    traits.notice ??= `${lost} of the ${pieces.length} pieces are no longer than the warm-up, and were left out`;
  const hasTotals = boundaryOf(fresh, start.time).totals.length > 0;
  return { ...traits, ...(hasTotals ? summed(name, start, pieces, make, fresh) : keptApart(start, pieces, make)) };
}
