// The master equation of a small ring in the tracer's frame, written for these tests alone.

export const ring = { length: 6, particles: 2, p: 1.6, q: 0.4, epsilon: 0.5 };
const { length, particles, p, q, epsilon } = ring;

const wrap = (x) => ((x % length) + length) % length;
const keyOf = (sites) => sites.map(wrap).sort().join();

/** Each state lists its bath's sites, counted from the tracer. */
export const states = Array.from({ length: 2 ** length }, (_, bits) =>
  Array.from({ length }, (_, x) => x).filter((x) => (bits >> x) & 1),
).filter((sites) => sites.length === particles && sites[0] !== 0);
const numberOf = (sites) => states.findIndex((state) => keyOf(state) === keyOf(sites));

/** `at` is where a move begins, and `step` how far it takes the tracer. */
export const moves = states.flatMap((sites, from) =>
  [1, -1].flatMap((dx) => {
    const swaps = sites.includes(wrap(dx));
    const after = sites.map((x) => (x === wrap(dx) ? -dx : x - dx));
    const rate = (dx > 0 ? p : q) * (swaps ? epsilon : 1);
    const hops = sites
      .filter((x) => wrap(x + dx) !== 0 && !sites.includes(wrap(x + dx)))
      .map((at) => ({ from, to: numberOf(sites.map((x) => (x === at ? x + dx : x))), rate: 1, at, dx, step: 0 }));
    return [{ from, to: numberOf(after), rate, at: 0, dx, step: dx, swaps }, ...hops];
  }),
);

export const sum = (items, term) => items.reduce((total, item, index) => total + term(item, index), 0);
export const occupied = (x) => (state) => Number(states[state].includes(wrap(x)));

/** Integrates dy/dt = slope(y) by the midpoint rule. */
function evolve(start, time, slope) {
  const steps = Math.ceil(time / 0.002);
  const along = (y, change, dt) => y.map((value, at) => value + dt * change[at]);
  let y = start;
  for (let step = 0; step < steps; step++) y = along(y, slope(along(y, slope(y), time / steps / 2)), time / steps);
  return y;
}

/** Where weights on the states flow. A move that is `lost` takes its weight away. */
function flow(weights, lost = () => false) {
  const change = weights.map(() => 0);
  for (const move of moves) {
    change[move.from] -= move.rate * weights[move.from];
    if (!lost(move)) change[move.to] += move.rate * weights[move.from];
  }
  return change;
}

export const steady = evolve(
  states.map(() => 1 / states.length),
  30,
  flow,
);
export const mean = (read) => sum(steady, (weight, state) => weight * read(state));
export const flux = (weight) => sum(moves, (move) => steady[move.from] * move.rate * Number(weight(move)));

export function correlation(read, lag) {
  const later = evolve(
    steady.map((weight, state) => weight * read(state)),
    lag,
    flow,
  );
  return sum(later, (weight, state) => weight * read(state)) - mean(read) ** 2;
}

/** The variance of the tracer's displacement, from E[X; state] and then E[X²]. */
export function variance(lag) {
  const moments = evolve([...states.map(() => 0), 0], lag, (y) => {
    const change = flow(y.slice(0, -1));
    for (const { from, to, rate, step } of moves) change[to] += rate * step * steady[from];
    return [...change, sum(moves, ({ from, rate, step }) => rate * (2 * step * y[from] + step ** 2 * steady[from]))];
  });
  return moments.at(-1) - sum(moments.slice(0, -1), (part) => part) ** 2;
}

/** The chance that the next swap comes more than `time` after one. */
export function swapSurvival(time) {
  const isSwap = (move) => move.swaps === true;
  const after = states.map((_, state) => flux((move) => isSwap(move) && move.to === state) / flux(isSwap));
  return sum(
    evolve(after, time, (weights) => flow(weights, isSwap)),
    (weight) => weight,
  );
}
