import * as z from 'zod';
import { type Batch, Code } from '../../events/batch.js';
import { FRAME_ROUND_OFF } from '../../events/skip.js';
import { countUpTo, sliceBatch } from '../../events/slice.js';
import { isLatticeStart, type TracerEvent } from '../../events/types.js';
import { numberAbove, parseFields, wholeNumber } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import { Averages, type BlockBoundary } from '../../statistics/averages.js';
import { type Estimate, listEstimates } from '../../statistics/estimate.js';
import { slicesOf } from '../../statistics/slices.js';
import { stackRows } from '../../statistics/stack-rows.js';
import { captionFields } from '../custom/user-options.js';
import { boundaryOf, type FoldFactory } from '../fold/fold.js';
import { estimatesIn, keepIn, summing } from '../fold/nest.js';
import { relaxationTimeOf } from '../fold/time-scales.js';
import { foldOf, type Measurement, measurement } from '../measure.js';

/** How a run is cut into windows. */
export interface WindowOptions extends Caption {
  /** The length of a window, in model time. */
  span: number;
  /** The most rows to keep: 100,000 by default. Past that, every other window is dropped. */
  rows?: number;
}

/** A measurement's result, as rows that also have a `time`. */
export type Windowed<Value> = Value extends Estimate
  ? (Value & { time: number })[]
  : Value extends (infer Row)[]
    ? (Row & { time: number })[]
    : { [Key in keyof Value as Value[Key] extends number ? never : Key]: Windowed<Value[Key]> };

/** A window's own error bar comes from this many blocks. */
const BLOCKS = 32;
/** A frame's time may fall just short of the time that it stands for, by round-off. */
const ROUND_OFF = 1e-9;
/** The most numbers to keep for pooling. Past that, replicas pool their windows' estimates. */
const MOST_SLICED = 2 ** 20;

const schema = z.object({
  span: numberAbove(0, 1e15, 'the length of a window'),
  rows: wholeNumber(2, 1e6, 'the most rows to keep').default(100_000),
  ...captionFields,
});

interface Window {
  number: number;
  time: number;
  value: unknown;
  /** Its totals, for pooling replicas. */
  slices?: Float64Array;
}

/**
 * A measurement in each finished window of model time, as rows whose `time` is the window's middle. Each error bar
 * comes from its own window alone. In the continuum a window ends at the first frame from its end on.
 *
 * @example windowed({ span: 1e3 }, velocity())
 */
export function windowed<Event extends TracerEvent, Value>(
  options: WindowOptions,
  inner: Measurement<Event, Value>,
): Measurement<Event, Windowed<Value>> {
  const { span, rows: mostRows, ...caption } = parseFields('windowed', schema, options);
  const make = foldOf('the second argument of windowed', inner);
  const factory: FoldFactory<Windowed<Value>> = (start, keep, { preflight, sharedOccupancy, conditional }) => {
    // `due` counts blocks from the origin, and `marks` are those of the open window.
    const state = keep({
      parts: {},
      origin: start.time,
      due: 0,
      stride: 1,
      rows: 0,
      marks: [] as BlockBoundary[],
      windows: [] as Window[],
    });
    const fold = summing(
      'windowed',
      make(start, keepIn(state.parts, 'inner'), { preflight, sharedOccupancy, conditional, windowed: true }),
    );
    const relaxation = relaxationTimeOf(start, fold.needs === 'all');
    const empty = boundaryOf(fold, start.time);
    const valueIn = (averages: Averages): unknown => estimatesIn('windowed', fold.result(averages));
    const rowsOf = (windows: Pick<Window, 'time' | 'value'>[]): Windowed<Value> =>
      stackRows(
        'time',
        windows.map(({ time, value }) => [time, value]),
      ) as Windowed<Value>;
    const dueTime = (): number => state.origin + (state.due * span) / BLOCKS;
    const sizeOf = ({ value }: Window): number => listEstimates(value).length;

    const close = (number: number, marks: BlockBoundary[]): void => {
      const [first, last] = [marks[0], marks[marks.length - 1]];
      const value = valueIn(new Averages(marks, last, relaxation));
      const window = { number, time: Number(((first.time + last.time) / 2).toPrecision(14)), value };
      const slices = slicesOf(marks);
      const fits = (state.windows.length + 1) * slices.length <= MOST_SLICED;
      state.windows.push(fits ? { ...window, slices } : window);
      state.rows += sizeOf(window);
      while (state.rows > mostRows && state.windows.length > 1) {
        state.stride *= 2;
        state.windows = state.windows.filter((kept) => kept.number % state.stride === 0);
        state.rows = state.windows.reduce((sum, kept) => sum + sizeOf(kept), 0);
      }
    };
    /** Samples the totals at `time`, which is the end of the block `reached` or a little later. */
    const sample = (time: number, reached: number): void => {
      const boundary = boundaryOf(fold, time);
      const [open, now] = [Math.ceil(state.due / BLOCKS) - 1, Math.floor(reached / BLOCKS)];
      if (state.marks.length > 0 && now > open) close(open, [...state.marks.splice(0), boundary]);
      const wanted = now % state.stride === 0;
      if (wanted) state.marks.push(boundary);
      state.due = wanted ? reached + 1 : Math.ceil(now / state.stride) * state.stride * BLOCKS;
    };
    if (state.due === 0) sample(start.time, 0);

    /** Where the batch must next be cut, and the block that has ended there. */
    const nextCut = (batch: Batch, from: number): { row: number; time: number; block: number } | undefined => {
      const time = dueTime();
      if (batch.kind === 'lattice')
        return time < batch.time[batch.count - 1]
          ? { row: countUpTo(batch.time, time), time, block: state.due }
          : undefined;
      const slack = (ROUND_OFF * span) / BLOCKS + FRAME_ROUND_OFF * Math.abs(time);
      const row = batch.code.indexOf(Code.frame, Math.max(from, countUpTo(batch.time, time - slack)));
      if (row < 0) return undefined;
      const block = Math.floor(((batch.time[row] + slack - state.origin) * BLOCKS) / span);
      return { row: row + 1, time: batch.time[row], block: Math.max(state.due, block) };
    };
    return {
      needs: fold.needs,
      sharpened: fold.sharpened,
      notice: fold.notice,
      noticeOf: ({ endTime }) => fold.noticeOf?.(new Averages([empty], boundaryOf(fold, endTime), relaxation)),
      insteadOfNesting: (owner) => (owner === 'windowed' ? 'use one of the two' : `put ${owner} inside it instead`),
      get caption() {
        const { label, ...inherited } = fold.caption ?? {};
        const thinned = state.stride > 1 ? `, one in ${state.stride} of them` : '';
        return {
          label: `${label ?? 'value'} in windows of ${span}${thinned}`,
          ...inherited,
          ...caption,
        };
      },
      step(batch) {
        let from = 0;
        for (let cut = nextCut(batch, from); cut; cut = nextCut(batch, from)) {
          if (cut.row > from) fold.step(sliceBatch(batch, from, cut.row, cut.time));
          from = cut.row;
          sample(cut.time, cut.block);
        }
        if (from < batch.count) fold.step(from === 0 ? batch : sliceBatch(batch, from, batch.count, batch.until));
      },
      stepRow(batch, row) {
        while (batch.kind === 'lattice' && dueTime() < batch.time[row]) sample(dueTime(), state.due);
        fold.stepRow(batch, row);
        const isFrame = batch.kind === 'continuum' && batch.code[row] === Code.frame;
        const cut = isFrame && nextCut(batch, row);
        if (cut && cut.row === row + 1) sample(cut.time, cut.block);
      },
      finishRows: fold.finishRows,
      get offsets() {
        return fold.offsets;
      },
      recentre: fold.recentre,
      windows: {
        empty,
        slices() {
          const kept = state.windows.flatMap(({ time, slices }): [number, Float64Array][] =>
            slices ? [[time, slices]] : [],
          );
          return kept.length === state.windows.length ? kept : undefined;
        },
        result: (windows) => rowsOf(windows.map(([time, averages]) => ({ time, value: valueIn(averages) }))),
      },
      result({ endTime }) {
        while (isLatticeStart(start) && dueTime() <= endTime) sample(dueTime(), state.due);
        return rowsOf(state.windows);
      },
    };
  };
  // A window may end between any two events, so none can be skipped.
  return measurement('windowed', factory, {
    aboutOwnMean: make.aboutOwnMean,
    userFunctions: make.userFunctions?.map(() => 'event'),
  });
}
