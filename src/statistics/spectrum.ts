// The variance of a time average is the spectral density of its signal at zero frequency. It is estimated here as
// the mean square of the lowest cosine coefficients of the block sums. Unlike batch means, whose bias falls as τ/T,
// this has a bias of (τ/T)², and a known χ² distribution.

/** When a run has this many blocks they merge in pairs, so memory does not grow with it. */
export const MAX_BLOCKS = 128;
const MAX_COEFFICIENTS = 64;
const FEWEST_COEFFICIENTS = 8;
/** Power at high frequencies this far below that at the lowest means a run of some thirty correlation times or fewer. */
const STEEPEST_FALL = 20;
/** A series must be worth this many independent samples. */
const INDEPENDENT_SAMPLES = 20;

export interface Spectrum {
  /** The variance of the sum of the series. */
  variance: number;
  /** Evidence, in standard normal deviates, that the spectrum is not yet flat at the lowest frequencies. */
  correlation: number;
  /** Evidence, in the same units, of a trend or an initial transient. */
  drift: number;
}

const cosineTables = new Map<number, Float64Array>();

function cosineTable(length: number): Float64Array {
  let table = cosineTables.get(length);
  if (!table) {
    table = new Float64Array(Math.min(MAX_COEFFICIENTS, length - 1) * length);
    for (let at = 0; at < table.length; at++) {
      table[at] = Math.SQRT2 * Math.cos((Math.PI * (Math.floor(at / length) + 1) * ((at % length) + 0.5)) / length);
    }
    cosineTables.set(length, table);
  }
  return table;
}

/** The normal deviate as unlikely as this ratio of two mean squares (Paulson's approximation of Fisher's F). */
export function ratioDeviate(ratio: number, above: number, below: number): number {
  if (above < 1 || below < 1 || Number.isNaN(ratio)) return 0;
  const root = Math.cbrt(Math.min(ratio, 1e30));
  const [a, b] = [2 / (9 * above), 2 / (9 * below)];
  return ((1 - b) * root - (1 - a)) / Math.sqrt(b * root * root + a);
}

/** How far the first block lies from those of the second half, which a transient has left. */
function firstBlockDeviate(series: Float64Array): number {
  const late = series.length >> 1;
  let sum = 0;
  let squares = 0;
  for (let block = series.length - late; block < series.length; block++) {
    sum += series[block];
    squares += series[block] ** 2;
  }
  const mean = sum / late;
  // Block sums have heavier tails than a normal's, hence the allowance of 2.
  return ratioDeviate((series[0] - mean) ** 2 / (2 * (squares / late - mean * mean)), 1, late - 1);
}

/** Evidence, in the same units, that successive blocks are so alike that the series is worth too few independent ones. */
function successionDeviate(series: Float64Array): number {
  const { length } = series;
  let squares = series[0] ** 2;
  let steps = 0;
  for (let block = 1; block < length; block++) {
    squares += series[block] ** 2;
    steps += (series[block] - series[block - 1]) ** 2;
  }
  // Von Neumann's ratio gives the correlation of neighbours, and Fisher's transformation makes that normal.
  const correlation = 1 - steps / (2 * squares);
  const independent = (length * (1 - correlation)) / (1 + correlation);
  return independent < INDEPENDENT_SAMPLES ? Math.atanh(correlation) * Math.sqrt(length) : 0;
}

const sums = new Float64Array(MAX_BLOCKS / 2 + 1);
const differences = new Float64Array(MAX_BLOCKS / 2 + 1);
const cumulativePower = new Float64Array(MAX_COEFFICIENTS + 1);

/** `series` holds from 8 to MAX_BLOCKS block sums. At most `flatCoefficients` are known beforehand to lie on the plateau. */
export function analyse(series: Float64Array, flatCoefficients: number): Spectrum {
  const { length } = series;
  const table = cosineTable(length);
  const available = table.length / length;
  const pairs = (length + 1) >> 1;
  for (let block = 0; block < pairs; block++) {
    const mirror = length - 1 - block;
    sums[block] = mirror > block ? series[block] + series[mirror] : series[block];
    differences[block] = series[block] - series[mirror];
  }
  sums[pairs] = 0;
  differences[pairs] = 0;
  for (let order = 0; order < available; order++) {
    // A cosine is even or odd about the middle, so it needs only half of the blocks.
    const half = order % 2 === 0 ? differences : sums;
    const at = order * length;
    let early = 0;
    let late = 0;
    for (let block = 0; block < pairs; block += 2) {
      early += table[at + block] * half[block];
      late += table[at + block + 1] * half[block + 1];
    }
    cumulativePower[order + 1] = cumulativePower[order] + (early + late) ** 2;
  }
  const power = (from: number, to: number): number => (cumulativePower[to] - cumulativePower[from]) / (to - from);
  const excess = (low: number, high: number): number => {
    const to = Math.min(high, available);
    return to > low ? ratioDeviate(power(0, low) / power(low, to), low, to - low) : 0;
  };

  // Fewer coefficients are taken on weak evidence that power rises towards zero frequency, which would make the
  // error too small, and only on strong evidence that it falls.
  let used = Math.min(32, available);
  while (used > FEWEST_COEFFICIENTS) {
    const half = Math.max(FEWEST_COEFFICIENTS, used >> 1);
    const slope = Math.max(excess(used, available), excess(half, used));
    if (used <= flatCoefficients && slope < 1.5 && excess(half, available) > -3) break;
    used = half;
  }

  const steep = available >= 48 && power(0, FEWEST_COEFFICIENTS) > STEEPEST_FALL * power(32, available);
  const trendOrders = Math.min(16, available);
  return {
    // Student's factor: without it, ±2 errors from 8 coefficients would cover 92% rather than 95%.
    variance: (power(0, used) * used) / (used - 2),
    correlation: steep ? Infinity : Math.max(Math.abs(excess(FEWEST_COEFFICIENTS, 24)), successionDeviate(series)),
    drift: Math.max(ratioDeviate(power(0, 1) / power(1, trendOrders), 1, trendOrders - 1), firstBlockDeviate(series)),
  };
}
