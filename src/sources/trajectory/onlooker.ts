// Looks at a sample of a recording's frames, for atoms that never move and for a part of the loop that is never seen.

import type { Positions } from '../../events/types.js';
import { wrap } from './channel.js';
import { counted, listed, type Reading, roughly } from './reading.js';
import type { Setup, Snapshot } from './snapshot.js';

const FRAMES_FOR_STILLNESS = 10;
const ARCS = 200;
/** A loop is doubted if less than this share of it is ever visited. */
const SEEN_SHARE = 0.75;
/** How unlikely that must be for particles strewn at random: as it is, or if the tracer has crossed all that is seen. */
const CHANCE = { alone: 1e-4, crossed: 0.05 };

export class Onlooker {
  private frames = 0;
  private nextSample = 0;
  private first?: Positions;
  /** The rows of the first frame that have not moved since. */
  private still: number[] = [];
  /** The arcs of the loop that anyone has visited, and that a tracer has. */
  private readonly arcs?: [Uint8Array, Uint8Array];

  constructor(
    private readonly setup: Setup,
    readonly reading: Reading,
  ) {
    const { length, window } = setup.params;
    if (length && !window && !setup.boxed) this.arcs = [new Uint8Array(ARCS), new Uint8Array(ARCS)];
  }

  see({ positions, tracers }: Snapshot): void {
    const { ids, x, y, stage } = positions;
    const { arcs, first } = this;
    if (arcs) {
      const period = this.setup.params.length as number;
      const arcOf = (row: number): number => Math.floor((ARCS * wrap(x[row] - (stage?.[row] ?? 0), period)) / period);
      for (let row = 0; row < ids.length; row++) arcs[0][arcOf(row)] = 1;
      for (const { id } of tracers) arcs[1][arcOf(ids.indexOf(id))] = 1;
    }
    if (this.frames++ < this.nextSample) return;
    this.nextSample = 1.2 * this.frames;
    if (first) {
      const isStill = (row: number): boolean =>
        ids[row] === first.ids[row] && x[row] === first.x[row] && Object.is(y[row], first.y[row]);
      this.still = this.still.filter(isStill);
    } else if (this.setup.params.format !== 'table' && !this.reading.settings.bathType) {
      const driven = new Set(tracers.map(({ id }) => id));
      this.first = positions;
      this.still = [...ids.keys()].filter((row) => !driven.has(ids[row]));
    }
  }

  finish(particles: number): void {
    const { still, reading, first, arcs } = this;
    if (still.length > 0 && this.frames >= FRAMES_FOR_STILLNESS)
      reading.remark(
        'still',
        () =>
          `${counted(still.length, 'atom')} that never move${still.length > 1 ? '' : 's'} (${listed(
            still.map((row) => first?.ids[row]),
            5,
          )}) ` +
          `${still.length > 1 ? 'are' : 'is'} counted as bath: to leave out a wall, give the bath's types with --bath-type`,
      );
    if (!arcs || reading.hasRemarked('period')) return;
    const [all, driven] = arcs.map(visited);
    const chance = all.share ** (particles - 1);
    if (all.share > SEEN_SHARE || chance > (driven.share > 0.8 * all.share ? CHANCE.crossed : CHANCE.alone)) return;
    const length = this.setup.params.length as number;
    const [from, to] = [all.from, all.from + all.share].map((share) => roughly(share * length));
    reading.remark(
      'view',
      () =>
        `the period is ${reading.settings.length ? '--length ' : ''}${roughly(length)}, but the positions span only ${from} to ${to}, ` +
        'and the density counts the rest as empty. If that is out of view, add --window with the stretch in view',
    );
  }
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
