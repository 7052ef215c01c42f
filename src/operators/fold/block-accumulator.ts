import { InputError } from '../../errors.js';
import { type Batch, Code, indexAfter } from '../../events/batch.js';
import { countUpTo, sliceBatch } from '../../events/slice.js';
import { isLatticeStart, type StartEvent } from '../../events/types.js';
import type { Result } from '../../models/result.js';
import { Averages, type BlockBoundary } from '../../statistics/averages.js';
import { isEstimateRows } from '../../statistics/estimate.js';
import { slicesOf } from '../../statistics/slices.js';
import { MAX_BLOCKS } from '../../statistics/spectrum.js';
import { followPieceTracks } from '../pieces/piece-tracks.js';
import { pooledFold } from '../pieces/pool.js';
import { boundaryOf, type Fold, type Keep, type Scope } from './fold.js';
import { InStep } from './in-step.js';
import { keepIn } from './nest.js';
import { relaxationTimeOf, shortestBlock } from './time-scales.js';
import type { Folds } from './traits.js';

/** A measurement with more totals than this keeps a quarter of the blocks. */
export const MANY_TOTALS = 32_768;
/** With more than this, its blocks are kept in single precision. They give the error bars alone, not the values. */
const HUGE_TOTALS = 500_000;
/**
 * Estimates come at each doubling of the run, and eight times as often once that costs little beside the events.
 * With many totals, even a doubling must be worth it.
 */
const EVENTS_PER_TOTAL = { atDoubling: 200, between: 20_000 };

interface MeasurementState {
  state?: object;
  /** `tick` counts the shortest blocks: a fixed time on a lattice, a frame in the continuum. */
  marks: (BlockBoundary & { tick: number })[];
}

/** What a checkpoint stores of the measurements. */
export interface AccumulatorState {
  origin: number;
  tick: number;
  ticksPerBlock: number;
  eventsAtMilestone: number;
  ledgers: Record<string, MeasurementState>;
  shared?: Record<string, object>;
}

/** By measurement: its totals in slices of time, for the whole run as one window at time 0, or for each of its windows. */
export type RunTotals = Record<string, { offsets?: number[]; windows: [time: number, slices: Float64Array][] }>;

interface Entry {
  name: string;
  fold: Fold<unknown>;
  stored: MeasurementState;
  isRows?: boolean;
  notices?: string[];
}

/** Takes several measurements of one run in one pass, and cuts it into the blocks that give their error bars. */
export class BlockAccumulator {
  readonly state: AccumulatorState;
  time: number;
  events: number;
  private readonly entries: Entry[];
  private readonly pieceTracks?: ReturnType<typeof followPieceTracks>;
  /** The folds that take whole batches. The others take turns in `inStep`. */
  private readonly batched: Fold<unknown>[] = [];
  private readonly inStep?: InStep;
  private readonly tickTime: number;
  private readonly totalCount: number;

  constructor(
    private readonly start: StartEvent,
    factories: Folds,
    saved?: AccumulatorState,
    { preflight, afterPlain = false }: { preflight?: boolean; afterPlain?: boolean } = {},
  ) {
    this.time = start.time;
    this.events = start.index;
    this.tickTime = isLatticeStart(start) ? shortestBlock(start) : NaN;
    const ledgers = Object.fromEntries(Object.keys(factories).map((name) => [name, { marks: [] }]));
    this.state = saved ?? { origin: start.time, tick: 0, ticksPerBlock: 1, eventsAtMilestone: start.index, ledgers };
    const functions = Object.values(factories).flatMap(({ userFunctions = [] }) => userFunctions);
    if (functions.length > (afterPlain ? 0 : 1)) this.inStep = new InStep(afterPlain || functions.includes('event'));
    const scope = { preflight, share: sharing(this.state), sharedOccupancy: this.inStep?.sharedOccupancy };
    const { pieces } = start;
    this.pieceTracks = pieces && followPieceTracks(start, pieces);
    this.entries = Object.entries(factories).map(([name, factory]) => {
      const stored = this.state.ledgers[name];
      const fold = pieces
        ? pooledFold(name, factory, start, pieces, { preflight })
        : factory(start, keepIn(stored, 'state'), scope);
      if (start.partial && (fold.needs === 'all' || fold.needs === 'given')) {
        const hint =
          fold.needs === 'given' ? ". If the tracer's are enough, give it the option { needs: 'tracer' }" : '';
        throw new InputError(`${name} needs the bath's events, but only the tracer's were recorded${hint}`);
      }
      if (!saved) stored.marks.push({ tick: 0, ...boundaryOf(fold, start.time) });
      if (this.inStep && factory.userFunctions?.length) this.inStep.add(fold);
      else this.batched.push(fold);
      return { name, fold, stored };
    });
    this.totalCount = this.entries.reduce(
      (sum, { fold, stored }) => sum + (fold.effort ?? 1) * stored.marks[0].totals.length,
      1,
    );
  }

  /** Takes in a batch, pausing at each milestone: a point, fixed by the events alone, where an estimate is due. */
  *feed(batch: Batch): Generator<void> {
    if (batch.index !== undefined || batch.first !== this.events) this.refuseGap();
    let from = 0;
    for (let cut = this.nextCut(batch, from); cut; cut = this.nextCut(batch, from)) {
      this.step(sliceBatch(batch, from, cut.row, cut.time));
      from = cut.row;
      if (this.closeBlock()) yield;
    }
    this.step(from === 0 ? batch : sliceBatch(batch, from, batch.count, batch.until));
  }

  /** A `brief` result holds the scalar estimates: it skips huge profiles, and measurements that gave rows before. */
  result(brief = false): Result {
    const { start, time, events } = this;
    const isBulky = ({ fold, stored, isRows }: Entry): unknown =>
      isRows || (fold.caption?.axis && stored.marks[0].totals.length > HUGE_TOTALS);
    const entries = this.entries.filter((entry) => !(brief && isBulky(entry)));
    const measurements = entries.map((entry) => {
      const averages = this.averagesOf(entry);
      const value = entry.fold.result(averages);
      entry.notices = [entry.fold.notice, entry.fold.noticeOf?.(averages)].flatMap((notice) => notice ?? []);
      entry.isRows = isEstimateRows(value);
      return [entry.name, value];
    });
    const captions = entries.map(({ name, fold: { caption, quantity = name } }) => [
      name,
      { ...caption, ...(quantity !== name && { quantity }) },
    ]);
    return {
      model: start.model,
      params: start.params,
      ...(start.table && { table: start.table }),
      seed: start.seed,
      time,
      warmUp: this.state.origin,
      events,
      measurements: Object.fromEntries(measurements),
      captions: Object.fromEntries(captions),
      ...noticesOf(entries),
      ...(this.pieceTracks && { pieces: this.pieceTracks.result() }),
    };
  }

  /** What is needed to pool this run with others, for each measurement that can be pooled by its totals. */
  totals(): RunTotals {
    const poolable = this.entries.flatMap((entry) => {
      const { name, fold } = entry;
      const averages = this.averagesOf(entry);
      const windows = fold.windows ? fold.windows.slices() : fold.totals && [[0, slicesOf(averages.boundaries)]];
      return windows && fold.takesFromState?.(averages) !== 'estimates'
        ? [[name, { offsets: fold.offsets, windows }]]
        : [];
    });
    return Object.fromEntries(poolable);
  }

  private averagesOf({ fold, stored }: Entry): Averages {
    const relaxationTime = relaxationTimeOf(this.start, fold.needs === 'all');
    return new Averages(stored.marks, boundaryOf(fold, this.time), relaxationTime, { samples: this.state.tick });
  }

  private refuseGap(): void {
    const incomplete = this.entries.find(
      ({ fold }) => fold.needs === 'all' || (fold.needs === 'tracer' && !this.start.partial),
    );
    if (!incomplete) return;
    throw new InputError(
      `${incomplete.name} needs every event to follow the configuration, but some were filtered away before it`,
    );
  }

  /** Where the present block ends, if that is within the batch. */
  private nextCut(batch: Batch, from: number): { row: number; time: number } | undefined {
    const { state } = this;
    const endTick = state.tick - (state.tick % state.ticksPerBlock) + state.ticksPerBlock;
    if (batch.kind === 'lattice') {
      const time = state.origin + endTick * this.tickTime;
      if (time >= batch.until) return undefined;
      state.tick = endTick;
      return { row: countUpTo(batch.time, time), time };
    }
    for (let row = batch.code.indexOf(Code.frame, from); row >= 0; row = batch.code.indexOf(Code.frame, row + 1)) {
      if (++state.tick === endTick) return { row: row + 1, time: batch.time[row] };
    }
    return undefined;
  }

  private step(batch: Batch): void {
    if (batch.count > 0) {
      for (const fold of this.batched) fold.step(batch);
      this.inStep?.step(batch);
      this.pieceTracks?.step(batch);
      this.events = indexAfter(batch);
    }
    this.time = batch.until;
  }

  /** Returns whether this is a milestone. */
  private closeBlock(): boolean {
    const { state } = this;
    const blocks = state.tick / state.ticksPerBlock;
    if (blocks === MAX_BLOCKS) state.ticksPerBlock *= 2;
    for (const { fold, stored } of this.entries) {
      const spacing = state.ticksPerBlock * (stored.marks[0].totals.length > MANY_TOTALS ? 4 : 1);
      if (blocks === MAX_BLOCKS) stored.marks = stored.marks.filter(({ tick }) => tick % spacing === 0);
      if (fold.totals && state.tick % spacing === 0)
        stored.marks.push({ tick: state.tick, ...compact(boundaryOf(fold, this.time)) });
    }
    const eventsPerTotal = (this.events - state.eventsAtMilestone) / this.totalCount;
    const doubled = blocks >= 16 && Number.isInteger(Math.log2(blocks));
    const due = doubled
      ? this.totalCount <= MANY_TOTALS || eventsPerTotal >= EVENTS_PER_TOTAL.atDoubling
      : blocks % 8 === 0 && eventsPerTotal >= EVENTS_PER_TOTAL.between;
    if (due) state.eventsAtMilestone = this.events;
    return due;
  }
}

function sharing(state: AccumulatorState): Scope['share'] {
  const things = new Map<string, unknown>();
  return <Thing>(key: string, create: (keep: Keep) => Thing): Thing => {
    state.shared ??= {};
    if (!things.has(key)) things.set(key, create(keepIn(state.shared, key)));
    return things.get(key) as Thing;
  };
}

function noticesOf(entries: Entry[]): Pick<Result, 'sharpened' | 'notices'> {
  const namesOf = (holds: (entry: Entry) => unknown): string[] => entries.filter(holds).map(({ name }) => name);
  const sharpened = namesOf(({ fold }) => fold.sharpened);
  const notices = [...new Set(entries.flatMap((entry) => entry.notices ?? []))].map(
    (notice) => `${namesOf((entry) => entry.notices?.includes(notice)).join(', ')}: ${notice}`,
  );
  return { ...(sharpened.length > 0 && { sharpened }), ...(notices.length > 0 && { notices }) };
}

function compact(boundary: BlockBoundary): BlockBoundary {
  return boundary.totals.length > HUGE_TOTALS ? { ...boundary, totals: new Float32Array(boundary.totals) } : boundary;
}
