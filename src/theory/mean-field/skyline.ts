/** Hands each entry of a matrix to `add`. Entries at one place are summed. */
export type Entries = (add: (row: number, column: number, value: number) => void) => void;

/** One triangle. Line i, a row of the lower or a column of the upper, has entry j at `origin[i] + j`. */
class Triangle {
  readonly origin: Int32Array;
  readonly values: Float64Array;

  /** `first` is the first entry of each line that may be other than 0. */
  constructor(readonly first: Int32Array) {
    this.origin = new Int32Array(first.length);
    let count = 0;
    for (let line = 0; line < first.length; line++) {
      this.origin[line] = count - first[line];
      count += line - first[line];
    }
    this.values = new Float64Array(count);
  }

  /** The product of a line with a vector. */
  gather(line: number, vector: Float64Array): number {
    const [{ values }, origin] = [this, this.origin[line]];
    let sum = 0;
    for (let at = this.first[line]; at < line; at++) sum += values[origin + at] * vector[at];
    return sum;
  }

  /** Takes a multiple of a line from a vector. */
  scatter(line: number, factor: number, vector: Float64Array): void {
    const [{ values }, origin] = [this, this.origin[line]];
    for (let at = this.first[line]; at < line; at++) vector[at] -= factor * values[origin + at];
  }
}

/** Keeps decaying tails from becoming subnormal numbers, which are slow. */
const flushed = (value: number): number => (Math.abs(value) < 1e-150 ? 0 : value);

/**
 * The LU factors of a matrix that is a band but for its last few columns. Each row and column is stored from its first
 * entry to the diagonal, and all fill stays within that. There is no pivoting, so the diagonal should dominate.
 */
export class Skyline {
  private readonly lower: Triangle;
  private readonly upper: Triangle;
  readonly pivots: Float64Array;

  /** `pattern` names every place at which a matrix to be factorised may have an entry. */
  constructor(size: number, pattern: Entries) {
    const [rows, columns] = [0, 1].map(() => new Int32Array(size).map((_, line) => line));
    pattern((row, column) => {
      if (column < rows[row]) rows[row] = column;
      if (row < columns[column]) columns[column] = row;
    });
    [this.lower, this.upper, this.pivots] = [new Triangle(rows), new Triangle(columns), new Float64Array(size)];
  }

  /** Factorises the matrix of these entries, less `shift` on its diagonal, in place of the last one. */
  factorise(entries: Entries, shift: number): this {
    const { lower, upper, pivots } = this;
    lower.values.fill(0);
    upper.values.fill(0);
    pivots.fill(-shift);
    entries((row, column, value) => {
      if (row > column) lower.values[lower.origin[row] + column] += value;
      else if (row < column) upper.values[upper.origin[column] + row] += value;
      else pivots[row] += value;
    });
    for (let line = 0; line < pivots.length; line++) {
      for (let row = upper.first[line]; row < line; row++) {
        const at = upper.origin[line] + row;
        upper.values[at] = flushed(upper.values[at] - this.product(row, line));
      }
      for (let column = lower.first[line]; column < line; column++) {
        const at = lower.origin[line] + column;
        lower.values[at] = flushed((lower.values[at] - this.product(line, column)) / pivots[column]);
      }
      pivots[line] -= this.product(line, line);
    }
    return this;
  }

  private product(row: number, column: number): number {
    const { lower, upper } = this;
    const left = lower.values;
    const right = upper.values;
    const leftOrigin = lower.origin[row];
    const rightOrigin = upper.origin[column];
    let sum = 0;
    for (let at = Math.max(lower.first[row], upper.first[column]), end = Math.min(row, column); at < end; at++)
      sum += left[leftOrigin + at] * right[rightOrigin + at];
    return sum;
  }

  /** Divides a vector by the matrix, in place. */
  solve(vector: Float64Array): Float64Array {
    const { lower, upper, pivots } = this;
    for (let line = 0; line < vector.length; line++) vector[line] -= lower.gather(line, vector);
    for (let line = vector.length - 1; line >= 0; line--) {
      vector[line] /= pivots[line];
      upper.scatter(line, vector[line], vector);
    }
    return vector;
  }

  /** Divides a vector by the matrix's transpose, in place. */
  solveTransposed(vector: Float64Array): Float64Array {
    const { lower, upper, pivots } = this;
    for (let line = 0; line < vector.length; line++)
      vector[line] = (vector[line] - upper.gather(line, vector)) / pivots[line];
    for (let line = vector.length - 1; line >= 0; line--) lower.scatter(line, vector[line], vector);
    return vector;
  }
}
