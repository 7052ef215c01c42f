import type { Batch, ContinuumBatch } from '../../events/batch.js';
import { forEachFrame, rowOf } from '../../events/frames.js';
import type { ContinuumStart, Piece, StartEvent } from '../../events/types.js';
import type { PieceResult } from '../../models/trajectory.js';
import { Averages, type BlockBoundary } from '../../statistics/averages.js';
import { ThinnedSeries } from '../../statistics/thinned-series.js';
import { splitIntoPieces } from './split.js';

/** The points of each track, which give its velocity's error bar; and of all the tracks in a result. */
const POINTS = { each: 128, shown: 20_000 };

/** Follows each piece's tracer, so that a result can show its own velocity and its track. */
export function followPieceTracks(
  start: StartEvent,
  pieces: readonly Piece[],
): { step(batch: Batch): void; result(): PieceResult[] } {
  const finished: PieceResult[] = [];
  let current: (() => PieceResult) | undefined;
  const stride = Math.ceil((POINTS.each * pieces.length) / POINTS.shown);
  const step = splitIntoPieces(start, pieces, (own, number) => {
    const { recording, tracer, delay } = pieces[number];
    const sightings = new ThinnedSeries<BlockBoundary>(POINTS.each);
    let last: BlockBoundary | undefined;
    const see = (time: number, x: number | undefined): void => {
      if (x === undefined) return;
      const sighting = { time: time - delay, totals: Float64Array.of(x) };
      sightings.offer(() => sighting);
      last = sighting;
    };
    const { ids, x } = (own as ContinuumStart).configuration;
    see(own.time, x[ids.indexOf(own.tracers[0])]);
    const resultNow = (): PieceResult => {
      const boundaries = sightings.items;
      const now = last ?? { time: own.time - delay, totals: Float64Array.of(NaN) };
      const averages = new Averages(last ? boundaries : [now], now, 0);
      const every = Math.ceil((stride * boundaries.length) / POINTS.each);
      const shown = [...boundaries.filter((boundary, at) => at % every === 0 && boundary !== now), now];
      const track = { time: shown.map(({ time }) => time), x: shown.map(({ totals }) => totals[0]) };
      return {
        piece: number + 1,
        recording,
        tracer,
        from: shown[0].time,
        duration: averages.duration,
        velocity: averages.ratio(0),
        track,
      };
    };
    current = resultNow;
    return {
      step(batch: ContinuumBatch) {
        forEachFrame(batch, (time, from, to) =>
          see(time, batch.frames.x[rowOf(batch.frames.ids, own.tracers[0], from, to)]),
        );
      },
      due: Infinity,
      pause() {
        finished.push(resultNow());
        current = undefined;
      },
    };
  });
  return { step, result: () => (current ? [...finished, current()] : [...finished]) };
}
