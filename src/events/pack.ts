import { InputError } from '../errors.js';
import { type Batch, Code } from './batch.js';
import { Grid, needsOther, touchesProbe } from './lattice/grid.js';
import { lettersOfChange } from './lattice/letters.js';
import { moveOf } from './lattice/moves.js';
import { isLatticeStart, type Positions, type StartEvent, type Transition } from './types.js';

const CAPACITY = 4096;
const FRAME_ROWS = 65_536;

function concatenate(frames: Positions[], rows: number): Positions {
  const join = <Column extends Int32Array | Float64Array>(into: Column, name: keyof Positions): Column => {
    let at = 0;
    for (const frame of frames) {
      into.set(frame[name] ?? [], at);
      at += frame.ids.length;
    }
    return into;
  };
  const column = (name: keyof Positions): Float64Array => join(new Float64Array(rows), name);
  const positions = { ids: join(new Int32Array(rows), 'ids'), x: column('x'), y: column('y') };
  if (frames.some((frame) => frame.stage)) Object.assign(positions, { stage: column('stage') });
  return frames.every((frame) => frame.vx) ? { ...positions, vx: column('vx'), vy: column('vy') } : positions;
}

const NO_ROWS = new Int32Array(0);
const NO_FRAMES = concatenate([], 0);

type Views = Record<'index' | 'time' | 'x' | 'y' | 'offset' | 'px' | 'py', Float64Array> &
  Record<'particle' | 'detail', Int32Array> & { code: Uint8Array; other?: Int32Array };

/** Gathers event objects into batches. */
export class Packer {
  private count = 0;
  private until: number;
  private expected: number;
  private gapped = false;
  private readonly special: number[] = [];
  private frames: Positions[] = [];
  private frameRows = 0;
  private views?: Views;
  private readonly grid?: Grid;
  /** Of a lattice. */
  private readonly other?: Int32Array;
  private readonly index = new Float64Array(CAPACITY);
  private readonly time = new Float64Array(CAPACITY);
  private readonly particle = new Int32Array(CAPACITY);
  /** The move on a lattice; `other` in the continuum. */
  private readonly detail = new Int32Array(CAPACITY);
  private readonly code = new Uint8Array(CAPACITY);
  private readonly x = new Float64Array(CAPACITY);
  private readonly y = new Float64Array(CAPACITY);
  private readonly offset = new Float64Array(CAPACITY);
  private readonly px = new Float64Array(CAPACITY);
  private readonly py = new Float64Array(CAPACITY);

  constructor(start: StartEvent) {
    if (isLatticeStart(start)) this.grid = new Grid(start);
    if (this.grid && needsOther(this.grid.lattice)) this.other = new Int32Array(CAPACITY);
    this.until = start.time;
    this.expected = start.index;
  }

  get empty(): boolean {
    return this.count === 0;
  }

  get full(): boolean {
    return this.count === CAPACITY || this.frameRows >= FRAME_ROWS;
  }

  /** Notes that the stream has come to the event `index`, at `time`. */
  reach(time: number, index: number): void {
    if (!(time >= this.until)) throw new InputError(`events must come in time order; ${time} came after ${this.until}`);
    this.until = time;
    if (index !== this.expected) this.gapped = true;
    this.expected = index;
  }

  add(event: Transition): void {
    this.reach(event.time, event.index);
    const row = this.count++;
    this.index[row] = this.expected++;
    this.time[row] = event.time;
    if (event.kind === 'hop' || event.kind === 'exchange' || event.kind === 'change') {
      const grid = this.grid as Grid;
      const move = moveOf(grid, event);
      const stepper = event.kind === 'exchange' ? (event.tracer ?? 0) : event.particle;
      if (stepper < grid.tracers || touchesProbe(move)) this.special.push(row);
      this.particle[row] = event.particle;
      this.detail[row] = move;
      if (this.other) this.other[row] = event.kind === 'change' ? lettersOfChange(event.from, event.to) : stepper;
      return;
    }
    this.code[row] = Code[event.kind];
    this.particle[row] = event.kind === 'frame' ? this.frameRows : event.particle;
    switch (event.kind) {
      case 'frame':
        this.detail[row] = event.ids.length;
        this.frameRows += event.ids.length;
        this.frames.push(event);
        break;
      case 'overtake':
        this.detail[row] = event.regular ? 1 : -1;
        break;
      case 'crossing':
        this.detail[row] = event.direction;
        this.x[row] = event.x;
        break;
      case 'collision':
      case 'wall':
        this.detail[row] = event.kind === 'collision' ? event.other : 0;
        this.x[row] = event.x;
        this.y[row] = event.y;
        this.offset[row] = event.offset;
        this.px[row] = event.px;
        this.py[row] = event.py;
        break;
      default:
        throw new InputError(`not an event of this package: ${JSON.stringify(event)}`);
    }
  }

  /** The events since the last call. The batch is valid until the next `add`. */
  take(): Batch {
    const { count, until, frames, frameRows } = this;
    // Events that come one at a time would spend most of it on making views.
    if (this.views?.time.length !== count) this.views = this.viewsOf(count);
    const { time, particle, detail, other, code, x, y, offset, px, py } = this.views;
    const first = count > 0 ? this.index[0] : this.expected;
    const index = this.gapped ? this.views.index : undefined;
    const special = this.special.length > 0 ? Int32Array.from(this.special.splice(0)) : NO_ROWS;
    this.count = 0;
    this.gapped = false;
    if (this.grid) return { kind: 'lattice', count, first, index, time, until, particle, move: detail, special, other };
    this.frames = [];
    this.frameRows = 0;
    const positions = frames.length > 0 ? concatenate(frames, frameRows) : NO_FRAMES;
    return {
      kind: 'continuum',
      count,
      first,
      index,
      time,
      until,
      particle,
      code,
      other: detail,
      x,
      y,
      offset,
      px,
      py,
      frames: positions,
    };
  }

  private viewsOf(count: number): Views {
    const { index, time, particle, detail, other, code, x, y, offset, px, py } = this;
    const columns = Object.entries({ index, time, particle, detail, other, code, x, y, offset, px, py });
    return Object.fromEntries(columns.map(([name, column]) => [name, column?.subarray(0, count)])) as Views;
  }
}
