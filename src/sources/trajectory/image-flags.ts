import { isWrapped } from './channel.js';
import type { Reading } from './reading.js';

/** Adds the periods that image flags count. Positions that are unwrapped already would get each lap twice. */
export class ImageFlags {
  private lowest = Infinity;
  private highest = -Infinity;

  constructor(private readonly reading: Reading) {}

  unwrap(x: number, image: number, length: number, line: number): number {
    if (image === 0 || length === 0) return x;
    this.lowest = Math.min(this.lowest, x);
    this.highest = Math.max(this.highest, x);
    if (isWrapped(false, this.highest - this.lowest, { length })) return x + image * length;
    throw this.reading.fault(
      line,
      'the positions spread over more than two periods, so they are unwrapped, and the image flags would count each ' +
        'lap again: remove or rename the column of flags',
    );
  }
}
