import { InputError } from '../../errors.js';
import type { Geometry, Offset } from '../../models/rules/table.js';
import { FURTHER, MOVE_BITS, MOVE_MASK, Move } from '../batch.js';
import type { ChangeEvent, ExchangeEvent, HopEvent } from '../types.js';
import type { Grid } from './grid.js';

const FURTHEST = (MOVE_MASK + 1) / FURTHER;

/** The code of a hop or a swap from row `y`, along one axis. The way back differs in the last bit. */
export function codeOfStep({ width, sides }: Geometry, y: number, { dx, dy }: Offset, swaps: boolean): number {
  const backwards = Number(dx + dy < 0);
  if (swaps && Math.abs(dx) === 2) return Move.longSwapRight + backwards;
  const round = sides === 'periodic' && (y + dy < 1 || y + dy > width);
  const [along, across, goingRound] = swaps
    ? [Move.swapRight, Move.swapUp, Move.swapUpRound]
    : [Move.right, Move.up, Move.upRound];
  return (dy === 0 ? along : round ? goingRound : across) + backwards + FURTHER * (Math.abs(dx + dy) - 1);
}

function codeOf({ lattice }: Grid, event: HopEvent | ExchangeEvent | ChangeEvent): number | undefined {
  const { width, sides, swapDistance, tracers, table } = lattice;
  const { kind, y, dx, dy } = event;
  if (kind === 'change') return table && Move.change;
  const [swaps, distance] = [kind === 'exchange', Math.abs(dx + dy)];
  if (dx * dy !== 0 || !Number.isInteger(distance) || distance === 0 || distance > FURTHEST) return undefined;
  if (!table) {
    if (distance !== (swaps && dy === 0 ? swapDistance : 1)) return undefined;
    if (swaps && dy !== 0 && !tracers.some(({ sideSwap }) => sideSwap > 0)) return undefined;
    if (!swaps && dy !== 0 && sides === 'walls' && Math.max(y, y + dy) > width)
      return y > width ? Move.leaveProbe : Move.enterProbe;
  }
  return codeOfStep(lattice, y, event, swaps);
}

/** An event as the move of a batch. */
export function moveOf(grid: Grid, event: HopEvent | ExchangeEvent | ChangeEvent): number {
  const code = codeOf(grid, event);
  if (code !== undefined) return (grid.cell(event.x, event.y) << MOVE_BITS) | code;
  if (event.kind === 'change') throw new InputError('only a model from defineLattice has change events');
  const { swapDistance, table } = grid.lattice;
  const builtIn = event.kind === 'hop' ? 'a hop is one step along x or y' : `an exchange here has dx ±${swapDistance}`;
  const allowed = table ? `a move goes up to ${FURTHEST} sites along x or y` : builtIn;
  throw new InputError(`${allowed}, and cannot be measured as dx ${event.dx}, dy ${event.dy}`);
}
