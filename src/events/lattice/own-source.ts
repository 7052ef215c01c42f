// A lattice whose events come from a user's own code. Kernels trust their input, so it is checked on the way in.

import * as z from 'zod';
import { InputError } from '../../errors.js';
import { isDeclared } from '../../models/index.js';
import { ownLatticeFields } from '../../models/lattice.js';
import { parseField, parseFields, refuse, wholeNumber } from '../../models/parameters.js';
import type { Params } from '../../models/result.js';
import { runFields } from '../../models/run.js';
import { frozenStart, type LatticeStart, type Transition } from '../types.js';
import { Grid } from './grid.js';

/** A lattice of your own, as it stands at time 0. */
export interface OwnLattice {
  /** Any name but a built-in model's. */
  model: string;
  /** The sites along the ring, the rows (default: one), and whatever else should stand in the result. */
  params: { length: number; width?: number } & Params;
  /** Every particle's column from 0, the tracers' first. */
  x: ArrayLike<number>;
  /** Their rows from 1. */
  y?: ArrayLike<number>;
  /** How many of the particles are tracers. Default: 1. */
  tracers?: number;
  seed?: number;
}

const given = z.any().optional();
const schema = z.object({
  model: z.string('a name'),
  params: given,
  x: given,
  y: given,
  tracers: given,
  seed: runFields.seed,
});

/**
 * The start event for a source that you write. Follow it with hops and exchanges whose `index` counts from 0.
 *
 * @example of(latticeStart({ model: 'tasep', params: { length: 10 }, x: [0, 3, 4] }))
 */
export function latticeStart(lattice: OwnLattice): LatticeStart {
  const { model, params, x, y, tracers: count = 1, seed = null } = parseFields('latticeStart', schema, lattice);
  if (isDeclared(model)) refuse('model', "a name of its own, or it would be shown a built-in model's theory", model);
  const whole = (name: string, places: ArrayLike<number>): Int32Array => {
    if (!places?.length || !Array.from(places).every(Number.isInteger)) refuse(name, 'a list of whole numbers', places);
    return Int32Array.from(places);
  };
  const columns = whole('x', x);
  const configuration = { x: columns, y: y ? whole('y', y) : columns.map(() => 1) };
  parseField('tracers', wholeNumber(1, columns.length, 'how many'), count);
  const tracers = Array.from({ length: count }, (_, id) => id);
  const start = { kind: 'start', time: 0, index: 0, model, params: { ...params }, seed, tracers, configuration };
  eventChecker(start as LatticeStart);
  return frozenStart(start as LatticeStart);
}

/** Checks a start event, and returns a check of each event against where its particles then are. */
export function eventChecker(start: LatticeStart): (event: Transition) => void {
  const { length, width = 1 } = parseFields(start.model, ownLatticeFields, {
    length: start.params?.length,
    width: (start.params as Params)?.width,
  });
  const { x, y } = start.configuration;
  if (!(x instanceof Int32Array && y instanceof Int32Array && x.length === y.length && x.length > 0))
    throw new InputError("a lattice's start needs every particle's x and y, as Int32Arrays: latticeStart() makes one");
  const grid = new Grid(start);
  const holder = new Int32Array(grid.cells).fill(-1);
  const onLattice = (column: number, row: number): boolean => column >= 0 && column < length && row > 0 && row <= width;
  for (const [id, cell] of grid.cellsOf(start.configuration).entries()) {
    if (!onLattice(x[id], y[id]) || holder[cell] >= 0)
      throw new InputError(
        `particle ${id} cannot start at (${x[id]}, ${y[id]}): that site is taken, or off the lattice`,
      );
    holder[cell] = id;
  }
  let expected = start.index;
  return (event) => {
    const fault = (what: string): never => {
      throw new InputError(`${start.model} gave an impossible event, as ${what}: ${JSON.stringify(event)}`);
    };
    if (event.kind !== 'hop' && event.kind !== 'exchange') return fault('a lattice has only hops and exchanges');
    if (!Number.isInteger(event.index)) fault('its index must count the events from 0');
    const [column, row] = [(event.x + event.dx + length) % length, event.y + event.dy];
    if (!onLattice(event.x, event.y) || !onLattice(column, row)) fault('it is off the lattice');
    const swaps = event.kind === 'exchange';
    const stepper = swaps ? (event.tracer ?? 0) : event.particle;
    if (event.dy !== 0 && (swaps || stepper === 0)) fault('the tracer must keep to its row');
    if (swaps && !(stepper < grid.tracers && event.particle >= grid.tracers))
      fault('an exchange is between a tracer and a bath particle');
    // Once an event has been filtered away, the places are no longer known.
    expected = event.index === expected ? expected + 1 : NaN;
    if (Number.isNaN(expected)) return;
    const [from, to] = [grid.cell(event.x, event.y), grid.cell(column, row)];
    if (holder[from] !== stepper) fault(`${swaps ? 'the tracer' : 'its particle'} is not at x, y`);
    if (holder[to] !== (swaps ? event.particle : -1)) fault(swaps ? 'its particle is not there' : 'that site is taken');
    [holder[from], holder[to]] = [holder[to], holder[from]];
  };
}
