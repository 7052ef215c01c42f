import type { Extent } from '../channel.js';
import { roughly } from '../messages.js';
import type { Reading } from '../reading.js';
import { FIELDS, Field } from '../tables/row-parser.js';

/** Up to this many rows at each end of the channel may be strays. */
const MOST_STRAYS = 8;
/** A stray lies beyond the other positions by this many times their whole width. */
const STRAY_DISTANCE = 3;
/** Fewer rows than this do not show where the channel ends. */
const FEWEST_ROWS = 50;

/** Warns of a few rows of a table that lie far from all the others, as they stretch a window that was not given. */
export class StrayPositionCheck {
  private rows = 0;
  /** The rows that lie furthest out at each end, from the outside in. The lower end's places are negated. */
  private readonly ends: { place: number; line: number }[][] = [[], []];

  constructor(private readonly extent: Extent) {}

  see(rows: Float64Array): void {
    for (let at = 0; at < rows.length; at += FIELDS) {
      const along = this.extent.along(rows[at + Field.x], rows[at + Field.y]);
      this.noteEnd(0, -along, rows[at + Field.line]);
      this.noteEnd(1, along, rows[at + Field.line]);
    }
    this.rows += rows.length / FIELDS;
  }

  finish(reading: Reading): void {
    if (this.rows < FEWEST_ROWS || reading.settings.window || this.extent.channel().length) return;
    const [low, high] = this.ends.map((end) => end[MOST_STRAYS].place);
    for (const [side, end] of this.ends.entries()) {
      const isApart = ({ place }: { place: number }, at: number): boolean =>
        at < MOST_STRAYS && place - end[at + 1].place > STRAY_DISTANCE * (end[at + 1].place + (side ? low : high));
      if (low + high > 0 && end.some(isApart))
        reading.warn(
          'stray',
          () =>
            `the position ${roughly(side ? end[0].place : -end[0].place)} on line ${end[0].line} is far from the others, ` +
            `nearly all of which lie from ${roughly(-low)} to ${roughly(high)}: mend the row, or give --window`,
        );
    }
  }

  private noteEnd(side: number, place: number, line: number): void {
    const end = this.ends[side];
    if (end.length > MOST_STRAYS && place <= end[MOST_STRAYS].place) return;
    end.splice(end.findLastIndex((other) => other.place >= place) + 1, 0, { place, line });
    end.length = Math.min(end.length, MOST_STRAYS + 1);
  }
}
