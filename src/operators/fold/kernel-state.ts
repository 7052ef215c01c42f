import type { Keep } from './fold.js';

/** Arrays that lie in a kernel's memory, each with a way to copy it: a checkpoint stores no memory around them. */
export const kernelViews = new WeakMap<object, () => Float64Array>();

/** Keeps state whose `sums` a kernel adds to. Checkpointed ones are copied into it. `flush` brings them up to date. */
export function keepSums<State extends { sums: Float64Array }>(keep: Keep, fresh: State, flush?: () => void): State {
  const { sums } = fresh;
  const state = keep(fresh);
  sums.set(state.sums);
  kernelViews.set(sums, () => {
    flush?.();
    return sums.slice();
  });
  return Object.assign(state, { sums });
}
