// The pressure site, which stays above the top row at a fixed distance from the first tracer.

import { BLOCKED, OFF_LATTICE } from './memory';
import { ENTER_PROBE, LEAVE_PROBE } from './moves';
import { addSpecialRow } from './rows';
import { holdsBath, occupant, particleOf, relocate, setOccupant } from './sites';
import { fixed, holesMove, ids, probeOffset, stride, tracers, wrap } from './system';

export function tryProbe(entering: bool): void {
  const tracer = load<i32>(tracers);
  const beneath = wrap(tracer - (tracer % stride) + probeOffset);
  if (load<u8>(fixed + beneath) || entering !== (occupant === 0) || entering !== holdsBath(beneath)) return;
  const particle = !entering ? occupant : holesMove ? load<i32>(ids + 4 * beneath) : 0;
  const moverLeaves = entering !== holesMove;
  const mover = moverLeaves ? relocate(beneath, OFF_LATTICE) : relocate(OFF_LATTICE, beneath);
  store<u8>(BLOCKED + beneath, u8(!moverLeaves));
  if (entering) {
    setOccupant(holesMove ? particle : particleOf(mover));
    addSpecialRow(occupant, beneath, ENTER_PROBE);
  } else {
    if (holesMove) store<i32>(ids + 4 * beneath, particle);
    addSpecialRow(particle, beneath + 1, LEAVE_PROBE);
    setOccupant(0);
  }
}
