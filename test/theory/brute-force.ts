// A second solution of the master equation that shares nothing with the product: configurations are bit masks, and
// the stationary state comes from the Grassmann–Taksar–Heyman elimination, which never subtracts.

function transitions(mask, { length, width = 1, tracerRow = 1, p, q, epsilon = 0, probeColumn, lambda }) {
  const bit = (x, row) => 1 << (row * length + ((x + length) % length));
  const [tracer, probe] = [bit(0, tracerRow - 1), 1 << (length * width)];
  const list = [];
  const hop = (from, to, rate) => mask & from && !((mask | tracer) & to) && list.push([mask ^ from ^ to, rate, 0]);
  const eachSite = (visit) => {
    for (let row = 0; row < width; row++) for (let x = 0; x < length; x++) visit(x, row);
  };
  eachSite((x, row) => {
    for (const step of [1, -1]) {
      hop(bit(x, row), bit(x + step, row), 1);
      if (row + step >= 0 && row + step < width) hop(bit(x, row), bit(x, row + step), 1);
    }
  });
  if (probeColumn !== undefined) {
    hop(bit(probeColumn, width - 1), probe, lambda);
    hop(probe, bit(probeColumn, width - 1), 1);
  }
  for (const step of [1, -1]) {
    const ahead = bit(step, tracerRow - 1);
    const swapped = mask & ahead ? mask ^ ahead ^ tracer : mask;
    let next = mask & probe;
    eachSite((x, row) => {
      if (swapped & bit(x, row)) next |= bit(x - step, row);
    });
    list.push([next, (step > 0 ? p : q) * (mask & ahead ? epsilon : 1), step]);
  }
  return list;
}

export function bruteForce(params) {
  const { length, width = 1, tracerRow = 1, particles, probeColumn } = params;
  const bits = length * width + (probeColumn === undefined ? 0 : 1);
  const masks = [...Array(2 ** bits).keys()].filter(
    (mask) => !((mask >> ((tracerRow - 1) * length)) & 1) && mask.toString(2).replaceAll('0', '').length === particles,
  );
  const index = new Map(masks.map((mask, state) => [mask, state]));
  const rates = masks.map(() => new Float64Array(masks.length));
  const drift = masks.map(() => 0);
  for (const [state, mask] of masks.entries()) {
    for (const [next, rate, step] of transitions(mask, params)) {
      rates[state][index.get(next)] += rate;
      drift[state] += rate * step;
    }
  }
  for (let last = masks.length - 1; last > 0; last--) {
    const out = rates[last].subarray(0, last).reduce((sum, rate) => sum + rate);
    for (let from = 0; from < last; from++) {
      rates[from][last] /= out;
      if (rates[from][last] > 0)
        for (let to = 0; to < last; to++) rates[from][to] += rates[from][last] * rates[last][to];
    }
  }
  const weights = [1];
  for (let state = 1; state < masks.length; state++)
    weights.push(weights.reduce((sum, weight, from) => sum + weight * rates[from][state], 0));
  const norm = weights.reduce((sum, weight) => sum + weight);
  const mean = (of) => weights.reduce((sum, weight, state) => sum + weight * of(masks[state], state), 0) / norm;
  const holds = (mask, x, y) => (mask >> ((tracerRow - 1 + y) * length + ((x + length) % length))) & 1;
  return {
    velocity: mean((_, state) => drift[state]),
    wallDensity: mean((mask) => mask >> (length * width)),
    density: (x, y = 0) => mean((mask) => holds(mask, x, y)),
    pair: (x, other) => mean((mask) => holds(mask, x, 0) * holds(mask, other, 0)),
  };
}
