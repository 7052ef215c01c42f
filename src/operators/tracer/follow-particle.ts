import { InputError } from '../../errors.js';
import { type ContinuumBatch, type LatticeBatch, MOVE_BITS, MOVE_MASK, Move } from '../../events/batch.js';
import { forEachFrame, rowOf } from '../../events/frames.js';
import { continuumOf } from '../../events/geometry.js';
import { Grid, stepOf, stepperOf } from '../../events/lattice/grid.js';
import { isLatticeStart, type LatticeStart, type StartEvent } from '../../events/types.js';
import { declarationOf } from '../../models/index.js';
import { refuse, wholeNumber } from '../../models/parameters.js';
import { lettersAfter, mostParticles } from '../../models/rules/possible.js';
import { HOLE } from '../../models/rules/table.js';
import type { Fold } from '../fold/fold.js';

/** Options of a measurement that follows one particle. */
export interface ParticleOptions {
  /** The id of the particle to follow. Default: the first tracer. */
  particle?: number;
}

export const particleField = wholeNumber(-(2 ** 31) + 1, 2 ** 31 - 1, 'the particle to follow').optional();

/** A particle's last known place. */
export interface LastPosition {
  /** Its unwrapped x; NaN until an imported particle first appears. */
  x: number;
  time: number;
  /** A tracer's lattice cell. */
  cell: number;
  /** Whether it is on the pressure site, which the tracer carries along. */
  carried?: boolean;
}

/** A created particle takes a free id, so an id may stand for one particle after another. */
function refuseRemovable({ table, configuration: { letters = '' } }: LatticeStart, id: number): void {
  if (!table || id < 0 || id >= mostParticles(table)) return;
  if (lettersAfter(table, table.letters.indexOf(letters[id] ?? '.')).has(HOLE))
    throw new InputError(
      `particle ${id} cannot be followed: the rules can remove or create it, and its id then passes on`,
    );
}

export function startingPlace(start: StartEvent, id = start.tracers[0]): LastPosition {
  const { time, configuration } = start;
  const row = 'ids' in configuration ? configuration.ids.indexOf(id) : id;
  const x: number | undefined = configuration.x[row];
  if (isLatticeStart(start)) refuseRemovable(start, id);
  const isCutDown = start.partial && !isLatticeStart(start);
  if (x === undefined && id !== start.tracers[0] && !isCutDown && !declarationOf(start.model).imported)
    refuse('particle', `an id from 0 to ${configuration.x.length - 1}`, id);
  if (!isLatticeStart(start)) return { x: x ?? NaN, time, cell: 0 };
  const [grid, y] = [new Grid(start), configuration.y[row]];
  return { x, time, cell: grid.cell(x, y), carried: y === grid.stride };
}

/** Pooled tracers all go by one id, so a measurement of that id would silently give the mean of them all. */
export function refuseMixedTracers(what: string, start: StartEvent): void {
  if (isLatticeStart(start) || !start.piece || !continuumOf(start).mixesTracers) return;
  throw new InputError(
    `${what} cannot tell pooled tracers apart: name one tracer alone, or see each one's velocity under pieces`,
  );
}

/** The label and needs of a fold that follows a particle. Another particle gets its own `quantity`, and so no theory. */
export function subjectOf(
  start: StartEvent,
  id?: number,
): { name: string; isTracer: boolean; traits: Pick<Fold<unknown>, 'needs' | 'quantity'> } {
  if (id !== undefined) refuseMixedTracers('particle', start);
  if (id === undefined || id === start.tracers[0]) return { name: 'tracer', isTracer: true, traits: { needs: 'any' } };
  const name = `particle ${id}`;
  return { name, isTracer: false, traits: { needs: start.tracers.includes(id) ? 'any' : 'all', quantity: name } };
}

type MoveTo = (time: number, x: number) => void;

function tracerHops(grid: Grid, id: number, place: LastPosition, moveTo: MoveTo): (batch: LatticeBatch) => void {
  return (batch) => {
    const { special, particle, move, time } = batch;
    for (let entry = 0; entry < special.length; entry++) {
      const row = special[entry];
      const steps = stepperOf(batch, row) === id;
      if (!steps && particle[row] !== id) continue;
      const [from, to] = [move[row] >> MOVE_BITS, grid.destination(move[row])];
      if ((steps ? from : to) !== place.cell) {
        throw new InputError(
          `the tracer cannot be followed: some of its moves before time ${time[row]} were filtered away or changed`,
        );
      }
      place.cell = steps ? to : from;
      const step = stepOf(batch, row, id);
      if (step !== 0) moveTo(time[row], place.x + step);
    }
  };
}

function bathHops(id: number, place: LastPosition, moveTo: MoveTo): (batch: LatticeBatch) => void {
  return (batch) => {
    const { count, particle, move, other, time } = batch;
    for (let row = 0; row < count; row++) {
      if (particle[row] !== id && other?.[row] !== id && !place.carried) continue;
      const step = stepOf(batch, row, place.carried ? 0 : id);
      if (particle[row] === id) place.carried = (move[row] & MOVE_MASK) === Move.enterProbe;
      if (step !== 0) moveTo(time[row], place.x + step);
    }
  };
}

/**
 * Returns a step that keeps `place` up to date, and just before each change calls `onMove` with the time and the new x.
 * On a lattice that is at each of the particle's steps along x; in the continuum, at each frame that holds it.
 */
export function followParticle(
  start: StartEvent,
  place: LastPosition,
  onMove: MoveTo,
  id = start.tracers[0],
): Fold<unknown>['step'] {
  const moveTo: MoveTo = (time, x) => {
    onMove(time, x);
    place.x = x;
    place.time = time;
  };
  if (isLatticeStart(start))
    return start.tracers.includes(id) ? tracerHops(new Grid(start), id, place, moveTo) : bathHops(id, place, moveTo);
  return (batch: ContinuumBatch) => {
    forEachFrame(batch, (time, from, to) => {
      const row = rowOf(batch.frames.ids, id, from, to);
      if (row >= 0) moveTo(time, batch.frames.x[row]);
    });
  };
}
