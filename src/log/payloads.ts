import { type Batch, Code, type ContinuumBatch } from '../events/batch.js';
import { Grid } from '../events/lattice/grid.js';
import { frozenStart, isLatticeStart, type Positions, type StartEvent } from '../events/types.js';
import { isModelName, modelNamed } from '../models/index.js';
import type { Variables } from '../models/result.js';
import { type Dtype, fromColumn, Scratch, type StoredColumn, toColumn } from './columns.js';
import { LatticeColumns, latticeFormatOf } from './lattice-columns.js';

type StoredColumns = Record<string, StoredColumn>;

/** How the command line measured a recorded run, so that a replay can do the same by default. */
export interface RunHints {
  warmUp: number;
  bins?: number;
  measure?: string[];
  sharpen?: true;
  /** The name of its pipeline file. */
  pipeline?: string;
  variables?: Variables;
}

export interface ChunkPayload {
  first: number;
  count: number;
  columns: StoredColumns;
  frames?: { count: number; columns: StoredColumns };
}

export interface StartPayload extends Omit<StartEvent, 'kind' | 'configuration'> {
  configuration: { count: number; columns: StoredColumns; letters?: string };
}

export interface HeaderPayload {
  version: string;
  start: StartPayload;
  run?: RunHints | null;
}

const IMPACT_COLUMNS = ['x', 'y', 'offset', 'px', 'py'] as const;

function storePositions(
  positions: StartEvent['configuration'],
  from = 0,
  to = positions.x.length,
): StartPayload['configuration'] {
  const present = Object.entries(positions).filter(([, values]) => ArrayBuffer.isView(values));
  return {
    count: to - from,
    columns: Object.fromEntries(present.map(([name, values]) => [name, toColumn(values.subarray(from, to))])),
    ...('letters' in positions && { letters: positions.letters }),
  };
}

function loadPositions({ count, columns, letters }: StartPayload['configuration'], scratch: Scratch): Positions {
  const load = ([name, column]: [string, StoredColumn]): [string, unknown] => [
    name,
    fromColumn(column, column.dtype as Dtype, count, `positions ${name}`, scratch),
  ];
  return {
    ...Object.fromEntries(Object.entries(columns).map(load)),
    ...(letters && { letters }),
  } as unknown as Positions;
}

export function storeStart({ kind: _, configuration, ...rest }: StartEvent): StartPayload {
  return { ...rest, configuration: storePositions(configuration) };
}

export function loadStart(payload: StartPayload): StartEvent {
  if (isModelName(payload.model)) modelNamed(payload.model).parse(payload.params);
  return frozenStart({
    kind: 'start',
    ...payload,
    configuration: loadPositions(payload.configuration, new Scratch()),
  } as StartEvent);
}

/** The oldest format that can hold a stream, so that readers of that one go on working. */
export function logFormatOf(start: StartEvent): number {
  return isLatticeStart(start) ? latticeFormatOf(new Grid(start)) : 1;
}

/** Turns one stream's batches into chunks and back. Each result is valid until the next call. */
export class ChunkCodec {
  private readonly scratch = new Scratch();
  private readonly lattice?: LatticeColumns;

  constructor(start: StartEvent) {
    if (isLatticeStart(start)) this.lattice = new LatticeColumns(new Grid(start));
  }

  encode(batch: Batch): ChunkPayload {
    const { first, count, index } = batch;
    const { columns, ...frames } =
      batch.kind === 'lattice'
        ? { columns: (this.lattice as LatticeColumns).encode(batch) }
        : this.encodeContinuum(batch);
    return { first, count, columns: index ? { ...columns, index: toColumn(index) } : columns, ...frames };
  }

  decode({ first, count, columns, frames }: ChunkPayload, until: number): Batch {
    const { scratch, lattice } = this;
    const reals = (name: string): Float64Array => fromColumn(columns[name], 'f8', count, name, scratch);
    const shared = { count, first, index: columns.index && reals('index'), until };
    if (lattice) return { kind: 'lattice', ...shared, ...lattice.decode(columns, count) };
    const [particle, other] = ['particle', 'other'].map((name) =>
      fromColumn(columns[name], 'i4', count, name, scratch),
    );
    const [time, x, y, offset, px, py] = ['time', ...IMPACT_COLUMNS].map(reals);
    const code = fromColumn(columns.code, 'u1', count, 'code', scratch);
    const positions = loadPositions(frames as StartPayload['configuration'], scratch);
    return { kind: 'continuum', ...shared, time, particle, code, other, x, y, offset, px, py, frames: positions };
  }

  private encodeContinuum(batch: ContinuumBatch): Pick<ChunkPayload, 'columns' | 'frames'> {
    // A slice of a batch uses only some of its frames.
    const { code, other, count } = batch;
    const [firstFrame, lastFrame] = [code.indexOf(Code.frame), code.lastIndexOf(Code.frame)];
    const from = batch.particle[firstFrame] ?? 0;
    const to = lastFrame < 0 ? 0 : batch.particle[lastFrame] + other[lastFrame];
    const particle = this.scratch.array('particle', 'i4', count);
    for (let row = 0; row < count; row++) particle[row] = batch.particle[row] - (code[row] === Code.frame ? from : 0);
    const columns: StoredColumns = {
      time: toColumn(batch.time),
      code: toColumn(code),
      particle: toColumn(particle),
      other: toColumn(other),
    };
    for (const name of IMPACT_COLUMNS) columns[name] = toColumn(batch[name]);
    return { columns, frames: storePositions(batch.frames, from, to) };
  }
}
