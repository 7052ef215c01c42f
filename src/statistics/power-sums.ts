/** Which powers of a number are summed, and over how many bins of counts as well. */
export interface Shape {
  degree: number;
  bins?: number;
}

const [COUNT, SHIFT, FIRST] = [0, 1, 2];

/**
 * Sums over replicas of w·(x − shift)^k, for k up to `degree`. They stand in rows: w = 1, and then each bin's count n
 * and n². The shift is the first x, so a drift far larger than the spread costs no digits.
 */
export class PowerSums {
  private readonly powers: Float64Array;

  static sizeOf({ degree, bins = 0 }: Shape): number {
    return FIRST + (degree + 1) * (1 + 2 * bins);
  }

  constructor(
    readonly shape: Shape,
    readonly data: Float64Array = new Float64Array(PowerSums.sizeOf(shape)),
  ) {
    this.powers = new Float64Array(shape.degree + 1);
  }

  get count(): number {
    return this.data[COUNT];
  }

  get mean(): number {
    return this.data[SHIFT] + this.data[FIRST + 1] / this.count;
  }

  add(x: number, counts?: Int32Array): void {
    const { data, powers } = this;
    const size = powers.length;
    if (data[COUNT]++ === 0) data[SHIFT] = x;
    for (let k = 0, power = 1; k < size; k++, power *= x - data[SHIFT]) {
      powers[k] = power;
      data[FIRST + k] += power;
    }
    for (let bin = 0, at = FIRST + size; counts && bin < counts.length; bin++, at += 2 * size) {
      const n = counts[bin];
      for (let k = 0; k < size; k++) {
        data[at + k] += n * powers[k];
        data[at + size + k] += n * n * powers[k];
      }
    }
  }

  /** Takes in the replicas of other sums; with a `sign` of −1, takes them out again. */
  merge(other: Float64Array, sign = 1): this {
    const { data } = this;
    if (other[COUNT] === 0) return this;
    if (this.count === 0) data[SHIFT] = other[SHIFT];
    const moved = shifted(other, this.shape.degree, other[SHIFT] - data[SHIFT]);
    data[COUNT] += sign * other[COUNT];
    for (let at = FIRST; at < data.length; at++) data[at] += sign * moved[at];
    return this;
  }

  /** The means of w·(x − x̄)^k, by k and row. */
  centralMoments(): (k: number, row?: number) => number {
    const { degree } = this.shape;
    const sums = degree > 0 ? shifted(this.data, degree, -this.data[FIRST + 1] / this.count) : this.data;
    return (k, row = 0) => sums[FIRST + row * (degree + 1) + k] / this.count;
  }
}

/** The sums with `step` added to each x: the binomial theorem, by Pascal's triangle. */
function shifted(data: Float64Array, degree: number, step: number): Float64Array {
  const sums = data.slice();
  for (let row = FIRST; row < sums.length; row += degree + 1)
    for (let lowest = 1; lowest <= degree; lowest++)
      for (let k = degree; k >= lowest; k--) sums[row + k] += step * sums[row + k - 1];
  return sums;
}
