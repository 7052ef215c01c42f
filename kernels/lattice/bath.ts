import { count, setCount } from './batch';
import { attempt, clock, reach } from './clock';
import { BLOCKED, CHOICES, IS_SIDE, MOVE, OFF_LATTICE, PARTICLE, STEPS, TICKS, WAITS } from './memory';
import { ROUND } from './moves';
import { CODE_SHIFT } from './rows';
import { cells, fixed, ids, movers, width } from './system';

/**
 * The hot loop: bath attempts up to `end`. Returns true where it stops at another slot instead.
 * It has no branch on acceptance: every attempt writes its row, and only an accepted one moves the cursor on.
 */
// @inline
export function tryBath(end: i32, holes: bool, indexed: bool, periodic: bool): bool {
  const cellCount = u32(cells);
  const idOfCell = ids;
  const stop: usize = 4 * end;
  let at: usize = 4 * attempt;
  let out: usize = 4 * count;
  let now = clock;
  let slot = 0;
  while (at < stop) {
    slot = load<i32>(at, CHOICES);
    now += load<i32>(at, WAITS);
    const step = load<i32>(at, STEPS);
    at += 4;
    if (slot < 0) break;
    const from = load<i32>(slot & ~3);
    let to = from + step;
    if (u32(to) >= cellCount) {
      if (from === OFF_LATTICE) continue;
      if (!periodic || step !== -1) to += to < 0 ? cellCount : -cellCount;
    }
    let code = 0;
    if (periodic) {
      const goesRound = -i32(load<u8>(fixed + to) === IS_SIDE);
      to -= (step * width) & goesRound;
      code = (ROUND << CODE_SHIFT) & goesRound;
    }
    const refused = i32(load<u8>(to, BLOCKED));
    const reached = select(from, to, refused);
    store<u8>(from, refused, BLOCKED);
    store<u8>(to, 1, BLOCKED);
    store<i32>(slot & ~3, reached);
    store<i32>(out, now, TICKS);
    if (holes) {
      const particle = load<i32>(idOfCell + 4 * to);
      store<i32>(idOfCell + 4 * from, particle);
      store<i32>(out, (particle << 2) | ((slot & 3) ^ 1), PARTICLE);
      store<i32>(out, to | code, MOVE);
    } else {
      store<i32>(out, slot, PARTICLE);
      store<i32>(out, from | code, MOVE);
    }
    if (indexed) store<i32>(idOfCell + 4 * reached, (slot - i32(movers)) >> 2);
    out += 4 * (refused ^ 1);
  }
  reach(i32(at >> 2), now);
  setCount(i32(out >> 2));
  return slot < 0;
}
