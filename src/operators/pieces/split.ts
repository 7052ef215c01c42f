import { InputError } from '../../errors.js';
import { type Batch, Code } from '../../events/batch.js';
import { copyPositions, framePositions } from '../../events/frames.js';
import { FRAME_ROUND_OFF } from '../../events/skip.js';
import { sliceBatch } from '../../events/slice.js';
import { frozenStart, type Piece, type StartEvent } from '../../events/types.js';

/** Takes in one piece as if it were a whole stream. */
export interface PieceConsumer {
  step(batch: Batch): void;
  /** The time from which it next wants a `pause`. It gets one at its last frame too. */
  due: number;
  pause(time: number, isLast: boolean): void;
}

/** The start of one piece by itself. */
export function startOfPiece({ pieces: _, ...start }: StartEvent, piece: Piece, moment: object = {}): StartEvent {
  return frozenStart({ ...start, piece, ...moment });
}

/** Returns a step that hands each piece of a stream to a consumer of its own. A piece's first frame is its start. */
export function splitIntoPieces(
  start: StartEvent,
  pieces: readonly Piece[],
  open: (start: StartEvent, number: number) => PieceConsumer,
): (batch: Batch) => void {
  let number = 0;
  let consumer: PieceConsumer | undefined;
  const begins = (time: number): boolean => {
    while (number < pieces.length && pieces[number].end <= time) number++;
    return time + FRAME_ROUND_OFF * Math.abs(time) >= pieces[number]?.begin;
  };
  if (begins(start.time)) consumer = open(startOfPiece(start, pieces[number]), number);
  return (batch) => {
    if (batch.kind !== 'continuum') return;
    if (batch.index && !start.partial)
      throw new InputError(
        'pooled pieces cannot be measured once events are filtered away: choose them inside the measurement, as in rate((event) => …)',
      );
    let from = 0;
    for (let row = batch.code.indexOf(Code.frame); row >= 0; row = batch.code.indexOf(Code.frame, row + 1)) {
      const time = batch.time[row];
      if (consumer) {
        const isLast = time >= pieces[number].end;
        if (!isLast && time < consumer.due) continue;
        consumer.step(sliceBatch(batch, from, row + 1, time));
        consumer.pause(time, isLast);
        if (isLast) consumer = undefined;
      } else if (begins(time)) {
        const index = (batch.index?.[row] ?? batch.first + row) + 1;
        const configuration = copyPositions(framePositions(batch, row));
        consumer = open(startOfPiece(start, pieces[number], { time, index, configuration }), number);
      }
      from = row + 1;
    }
    if (from < batch.count) consumer?.step(sliceBatch(batch, from, batch.count, batch.until));
  };
}
