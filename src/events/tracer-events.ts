import { type Batch, Code, type ContinuumBatch, type LatticeBatch } from './batch.js';
import { countUpTo } from './slice.js';
import type { Positions, StartEvent, Transition } from './types.js';
import { eventAt, strideOf } from './unpack.js';

/** Those of the rows from `from` to `to` that are `wanted`. */
function positionsOf(wanted: Set<number>, { ids, x, y, vx, vy }: Positions, from: number, to: number): Positions {
  const rows: number[] = [];
  for (let row = from; row < to && rows.length < wanted.size; row++) if (wanted.has(ids[row])) rows.push(row);
  const pick = (column: Float64Array): Float64Array => new Float64Array(rows.map((row) => column[row]));
  const positions = { ids: new Int32Array(rows.map((row) => ids[row])), x: pick(x), y: pick(y) };
  return vx && vy ? { ...positions, vx: pick(vx), vy: pick(vy) } : positions;
}

/** Whether a row of a lattice's batch moves a tracer or touches the pressure site. */
function isSpecial({ special }: LatticeBatch, row: number): boolean {
  return special[countUpTo(special, row) - 1] === row;
}

/** The row as a log of the tracers alone has it, if at all: their own events, overtakes, and frames cut down to them. */
function tracerEventAt(tracers: Set<number>, batch: ContinuumBatch, row: number): Transition | undefined {
  const { code, particle, other, frames } = batch;
  if (code[row] !== Code.frame)
    return code[row] === Code.overtake || tracers.has(particle[row]) ? eventAt(batch, row, 0) : undefined;
  const positions = positionsOf(tracers, frames, particle[row], particle[row] + other[row]);
  return { kind: 'frame', time: batch.time[row], index: batch.index?.[row] ?? batch.first + row, ...positions };
}

/** Steps that visit the events of a batch, or of one row, as objects: all of them, or the tracers'. */
export function eventSteps(
  start: StartEvent,
  which: 'events' | 'tracer' | undefined,
  visit: (event: Transition, batch: Batch, row: number) => void,
): { step(batch: Batch): void; stepRow(batch: Batch, row: number): void } {
  const stride = strideOf(start);
  const tracers = new Set(start.tracers);
  const visitAny = (batch: Batch, row: number): void => visit(eventAt(batch, row, stride), batch, row);
  const visitTracers = (batch: Batch, row: number): void => {
    const event =
      batch.kind === 'lattice'
        ? isSpecial(batch, row) && eventAt(batch, row, stride)
        : tracerEventAt(tracers, batch, row);
    if (event) visit(event, batch, row);
  };
  const stepRow = which === 'tracer' ? visitTracers : visitAny;
  return {
    stepRow,
    step(batch) {
      if (which === 'tracer' && batch.kind === 'lattice') for (const row of batch.special) visitAny(batch, row);
      else for (let row = 0; row < batch.count; row++) stepRow(batch, row);
    },
  };
}
