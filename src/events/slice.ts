import type { Batch } from './batch.js';

/** The rows from `from` to `to`, as a batch of views that is complete up to `until`. */
export function sliceBatch<Kind extends Batch>(batch: Kind, from: number, to: number, until: number): Kind {
  const shared = {
    count: to - from,
    first: batch.index?.[from] ?? batch.first + from,
    index: batch.index?.subarray(from, to),
    time: batch.time.subarray(from, to),
    until,
    particle: batch.particle.subarray(from, to),
  };
  if (batch.kind === 'lattice') {
    const special = batch.special.slice(countUpTo(batch.special, from - 1), countUpTo(batch.special, to - 1));
    for (let entry = 0; entry < special.length; entry++) special[entry] -= from;
    const [move, other] = [batch.move.subarray(from, to), batch.other?.subarray(from, to)];
    return { kind: 'lattice', ...shared, move, special, other } as Kind;
  }
  return {
    kind: 'continuum',
    ...shared,
    code: batch.code.subarray(from, to),
    other: batch.other.subarray(from, to),
    x: batch.x.subarray(from, to),
    y: batch.y.subarray(from, to),
    offset: batch.offset.subarray(from, to),
    px: batch.px.subarray(from, to),
    py: batch.py.subarray(from, to),
    frames: batch.frames,
  } as Kind;
}

/** How many of the ascending `values` are at most `limit`. */
export function countUpTo(values: ArrayLike<number>, limit: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
