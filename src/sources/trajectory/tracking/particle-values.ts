/** A few numbers for each particle, which start as NaN. */
export class ParticleValues {
  values: Float64Array;
  /** Where the numbers of each row of the last frame start. */
  rows = new Int32Array(0);
  private readonly starts = new Map<number, number>();
  /** The last frame's ids, which spare most look-ups. */
  private ids: Int32Array = new Int32Array(0);

  constructor(private readonly size: number) {
    this.values = new Float64Array(64 * size).fill(NaN);
  }

  /** How many particles have been seen. */
  get count(): number {
    return this.starts.size;
  }

  /** Sets `rows` for a frame. */
  locate(ids: Int32Array): void {
    if (this.rows.length < ids.length) {
      this.rows = new Int32Array(2 * ids.length);
      this.ids = new Int32Array(0);
    }
    const { rows, starts, size, ids: known } = this;
    for (let row = 0; row < ids.length; row++) {
      if (row < known.length && known[row] === ids[row]) continue;
      if (!starts.has(ids[row])) starts.set(ids[row], starts.size * size);
      rows[row] = starts.get(ids[row]) as number;
    }
    this.ids = ids;
    if (starts.size * size <= this.values.length) return;
    const values = new Float64Array(2 * starts.size * size).fill(NaN);
    values.set(this.values);
    this.values = values;
  }
}
