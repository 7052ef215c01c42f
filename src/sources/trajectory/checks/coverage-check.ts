import { wrap } from '../channel.js';
import { roughly } from '../messages.js';
import type { Reading } from '../reading.js';
import type { RecordingCheck } from '../tracking/tracked-frames.js';
import type { Unwrapper } from '../tracking/unwrapper.js';

/** The loop is cut into this many arcs, each of which is visited or not. */
const ARCS = 200;
/** A loop draws no warning if more than this share of it is visited. */
const ENOUGH_VISITED = 0.75;
/** A warning needs the chance that particles placed at random would cover so little to be below this. */
const CHANCE = 1e-4;
/** The same, if the tracer has crossed the visited part, which suggests that it goes on out of view. */
const CHANCE_IF_CROSSED = 0.05;
/** The tracer has crossed the visited part if it has covered this share of it. */
const CROSSED = 0.8;

/** Warns of a part of the loop in which no particle is ever seen, as it may be out of view. */
export function coverageCheck(unwrapper: Unwrapper, reading: Reading): RecordingCheck {
  const period = unwrapper.setup.params.length as number;
  const [byAny, byTracers] = [new Uint8Array(ARCS), new Uint8Array(ARCS)];
  return {
    see({ positions: { ids, x, stage }, tracers }) {
      const arcOf = (row: number): number => Math.floor((ARCS * wrap(x[row] - (stage?.[row] ?? 0), period)) / period);
      for (let row = 0; row < ids.length; row++) byAny[arcOf(row)] = 1;
      for (const { id } of tracers) byTracers[arcOf(ids.indexOf(id))] = 1;
    },
    finish() {
      const [all, driven] = [byAny, byTracers].map(visited);
      const chance = all.share ** (unwrapper.particleCount - 1);
      const allowed = driven.share > CROSSED * all.share ? CHANCE_IF_CROSSED : CHANCE;
      if (all.share > ENOUGH_VISITED || chance > allowed || reading.hasWarned('period')) return;
      const [from, to] = [all.from, all.from + all.share].map((share) => roughly(share * period));
      reading.warn(
        'view',
        () =>
          `the period is ${reading.settings.length ? '--length ' : ''}${roughly(period)}, but the positions span only ${from} to ${to}, ` +
          'and the density counts the rest as empty. If that is out of view, add --window with the stretch in view',
      );
    },
  };
}

/** The shortest stretch of the loop that holds all the visited arcs, in shares of the loop. */
function visited(arcs: Uint8Array): { from: number; share: number } {
  let widest = { empty: 0, end: 0 };
  for (let at = 0, empty = 0; at < 2 * ARCS; at++) {
    empty = arcs[at % ARCS] ? 0 : Math.min(ARCS, empty + 1);
    if (empty > widest.empty) widest = { empty, end: at + 1 };
  }
  return { from: (widest.end % ARCS) / ARCS, share: 1 - widest.empty / ARCS };
}
