import { InputError } from '../../errors.js';
import { MOVE_BITS, Move } from '../batch.js';
import type { ExchangeEvent, HopEvent } from '../types.js';
import type { Grid } from './grid.js';

function codeOf({ lattice }: Grid, { kind, y, dx, dy }: HopEvent | ExchangeEvent): number | undefined {
  const { width, sides, swapDistance, tracers } = lattice;
  const swaps = kind === 'exchange';
  if (dy === 0) {
    if (Math.abs(dx) !== (swaps ? swapDistance : 1)) return undefined;
    return (!swaps ? Move.right : swapDistance > 1 ? Move.longSwapRight : Move.swapRight) + Number(dx < 0);
  }
  if (dx !== 0 || Math.abs(dy) !== 1) return undefined;
  const round = sides === 'periodic' && (y + dy < 1 || y + dy > width);
  const down = Number(dy < 0);
  if (swaps)
    return tracers.some(({ sideSwap }) => sideSwap > 0) ? (round ? Move.swapUpRound : Move.swapUp) + down : undefined;
  if (round) return Move.upRound + down;
  return y > width ? Move.leaveProbe : y + dy > width ? Move.enterProbe : Move.up + down;
}

/** An event as the move of a batch. */
export function moveOf(grid: Grid, event: HopEvent | ExchangeEvent): number {
  const code = codeOf(grid, event);
  if (code !== undefined) return (grid.cell(event.x, event.y) << MOVE_BITS) | code;
  const { swapDistance } = grid.lattice;
  const allowed = event.kind === 'hop' ? 'a hop is one step along x or y' : `an exchange here has dx ±${swapDistance}`;
  throw new InputError(`${allowed}, and cannot be measured as dx ${event.dx}, dy ${event.dy}`);
}
