// A track that splits or merges has two spots in one frame. Each is a particle, so all but one get ids of their own.

import type { Positions } from '../../../events/types.js';
import { MAX_ID } from '../../../models/trajectory.js';
import { type FrameBuilder, ID, LINE, ROW_SIZE, X, Y } from '../frame-builder.js';
import { counted } from '../messages.js';
import type { Reading } from '../reading.js';
import { leaveOut } from './row-parser.js';

interface Branch {
  id: number;
  x: number;
  y: number;
}

export class SplitTracks {
  /** The branches of each track that was split in the last frame. */
  private open = new Map<number, Branch[]>();
  private nextId = MAX_ID;

  /** `refuse` gives the fault for a tracer that is in a frame twice. */
  constructor(
    private readonly reading: Reading,
    private readonly refuse: (id: number, lines: number[]) => Error,
  ) {}

  /** Makes the ids of a frame's rows distinct. Each spot carries on the nearest branch of the frame before. */
  separate(frame: FrameBuilder, before: Positions | undefined): void {
    const { values } = frame;
    const byId = new Map<number, number[]>();
    for (let row = 0; row < frame.count * ROW_SIZE; row += ROW_SIZE) {
      const sameId = byId.get(values[row + ID]) ?? [];
      const isCopy = (other: number): boolean => [X, Y].every((at) => Object.is(values[other + at], values[row + at]));
      if (sameId.some(isCopy)) {
        leaveOut(this.reading, 'that repeat another row', values[row + LINE]);
        values.copyWithin(row, row + ROW_SIZE, frame.count-- * ROW_SIZE);
        row -= ROW_SIZE;
      } else {
        byId.set(values[row + ID], [...sameId, row]);
      }
    }
    frame.tracers = frame.tracers.filter(({ id }, at, all) => all.findIndex((other) => other.id === id) === at);
    const open = new Map<number, Branch[]>();
    for (const [id, rows] of byId) {
      if (rows.length === 1) continue;
      const lines = rows.map((row) => values[row + LINE]);
      if (frame.tracers.some((tracer) => tracer.id === id)) throw this.refuse(id, lines);
      this.reading.warn(
        'split',
        (count) =>
          `track ${this.reading.particles.nameOf(id)} has ${rows.length} spots in one frame, on lines ${lines[0]} and ${lines[1]}, ` +
          `as where a track splits or merges (${counted(count, 'case')} in all): each spot counts as a bath particle`,
      );
      const { ids, x = [], y = [] } = before ?? {};
      const last = ids?.indexOf(id) ?? -1;
      const branches = this.open.get(id) ?? [{ id, x: x[last] ?? 0, y: y[last] ?? 0 }];
      const distance = (row: number, branch: Branch): number =>
        Math.hypot(values[row + X] - branch.x, values[row + Y] - branch.y || 0);
      const left = new Set(rows);
      for (const branch of branches.slice(0, rows.length)) {
        const nearest = [...left].reduce((one, other) =>
          distance(other, branch) < distance(one, branch) ? other : one,
        );
        values[nearest + ID] = branch.id;
        left.delete(nearest);
      }
      for (const row of left) values[row + ID] = this.nextId--;
      const now = rows.map((row) => ({ id: values[row + ID], x: values[row + X], y: values[row + Y] }));
      open.set(
        id,
        now.sort((one, other) => one.id - other.id),
      );
    }
    this.open = open;
  }

  /** A frame with no split ends all the branches. */
  close(): void {
    this.open.clear();
  }
}
