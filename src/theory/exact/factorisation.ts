import type { Chain } from './chain.js';

/** Fill below this share of a state's exit rate is dropped, unless the chain is small enough to factorise in full. */
const [DROP, SMALL] = [0.015, 60];

/** The share of the dropped rates that stays on the diagonal. Near 0 the slow modes of a long channel are kept best. */
const KEPT = 0.03;

/** A leak from every state, as a share of its exit rate, without which a full factorisation would be singular. */
const LEAK = 1e-10;

/** The rows of a triangular factor, which grow as they are found. Values are minus the entries, so positive. */
class Triangle {
  first: Int32Array;
  column = new Int32Array(256);
  value = new Float64Array(256);
  count = 0;

  constructor(size: number) {
    this.first = new Int32Array(size + 1);
  }

  add(column: number, value: number): void {
    if (this.count === this.column.length) {
      const [columns, values] = [new Int32Array(2 * this.count), new Float64Array(2 * this.count)];
      columns.set(this.column);
      values.set(this.value);
      [this.column, this.value] = [columns, values];
    }
    this.column[this.count] = column;
    this.value[this.count++] = value;
  }
}

/** An approximation (1 − lower)·(pivots − upper) of minus the generator. */
export interface Factors {
  lower: Triangle;
  upper: Triangle;
  inversePivots: Float64Array;
}

/**
 * Incomplete LU with a threshold. Each pivot is found as the sum of what leaves its state, as Grassmann, Taksar and
 * Heyman do, so nothing is subtracted and rates of very different sizes lose no digits.
 */
export function factorise({ size, first, target, rate }: Chain): Factors {
  const [lower, upper] = [new Triangle(size), new Triangle(size)];
  const [inversePivots, leaks, row] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
  const directFrom = new Int32Array(size).fill(-1);
  // The columns of the row in hand: those still to be eliminated, smallest last, and those above the diagonal.
  const [earlier, later] = [new Int32Array(size), new Int32Array(size)];
  let [earlierCount, laterCount] = [0, 0];

  function add(state: number, column: number, value: number): void {
    if (column === state || value === 0) return;
    if (row[column] === 0 && column > state) later[laterCount++] = column;
    else if (row[column] === 0) {
      let slot = earlierCount++;
      for (; slot > 0 && earlier[slot - 1] < column; slot--) earlier[slot] = earlier[slot - 1];
      earlier[slot] = column;
    }
    row[column] += value;
  }

  for (let state = 0; state < size; state++) {
    let exitRate = 0;
    for (let entry = first[state]; entry < first[state + 1]; entry++) {
      add(state, target[entry], rate[entry]);
      directFrom[target[entry]] = state;
      if (target[entry] !== state) exitRate += rate[entry];
    }
    const threshold = size > SMALL ? DROP * exitRate : 0;
    let leak = LEAK * exitRate || 1;
    while (earlierCount > 0) {
      const column = earlier[--earlierCount];
      const value = row[column];
      row[column] = 0;
      if (value < threshold && directFrom[column] !== state) {
        leak += KEPT * value;
        continue;
      }
      const factor = value * inversePivots[column];
      lower.add(column, factor);
      leak += factor * leaks[column];
      for (let entry = upper.first[column]; entry < upper.first[column + 1]; entry++)
        add(state, upper.column[entry], factor * upper.value[entry]);
    }
    let onwards = 0;
    while (laterCount > 0) {
      const column = later[--laterCount];
      if (row[column] < threshold && directFrom[column] !== state) leak += KEPT * row[column];
      else {
        upper.add(column, row[column]);
        onwards += row[column];
      }
      row[column] = 0;
    }
    leaks[state] = leak;
    inversePivots[state] = 1 / (leak + onwards);
    lower.first[state + 1] = lower.count;
    upper.first[state + 1] = upper.count;
  }
  return { lower, upper, inversePivots };
}

function gather({ first, column, value }: Triangle, state: number, vector: Float64Array): number {
  let sum = vector[state];
  for (let entry = first[state], end = first[state + 1]; entry < end; entry++)
    sum += value[entry] * vector[column[entry]];
  return sum;
}

function scatter({ first, column, value }: Triangle, state: number, vector: Float64Array): void {
  const amount = vector[state];
  for (let entry = first[state], end = first[state + 1]; entry < end; entry++)
    vector[column[entry]] += value[entry] * amount;
}

/** Divides a function of the state by the factors, in place. */
export function divideColumn({ lower, upper, inversePivots }: Factors, vector: Float64Array): void {
  for (let state = 0; state < vector.length; state++) vector[state] = gather(lower, state, vector);
  for (let state = vector.length - 1; state >= 0; state--)
    vector[state] = gather(upper, state, vector) * inversePivots[state];
}

/** Divides a distribution over the states by the factors, in place. */
export function divideRow({ lower, upper, inversePivots }: Factors, vector: Float64Array): void {
  for (let state = 0; state < vector.length; state++) {
    vector[state] *= inversePivots[state];
    scatter(upper, state, vector);
  }
  for (let state = vector.length - 1; state >= 0; state--) scatter(lower, state, vector);
}
