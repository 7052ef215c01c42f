import type { Keep } from './fold.js';

/** Arrays that lie in a kernel's memory. A checkpoint stores their values, and not the memory around them. */
export const kernelViews = new WeakSet<object>();

/** Keeps state whose `sums` a kernel adds to. Checkpointed ones are copied into it. */
export function keepSums<State extends { sums: Float64Array }>(keep: Keep, fresh: State): State {
  const { sums } = fresh;
  const state = keep(fresh);
  sums.set(state.sums);
  kernelViews.add(sums);
  return Object.assign(state, { sums });
}
