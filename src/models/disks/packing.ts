// The regular arrangement that disks start from. It also decides how many of them fit.

/** The channel and the number of disks in it, the tracer included. */
export interface DiskBox {
  length: number;
  width: number;
  count: number;
}

export interface Packing {
  /** No two centres are nearer than this. */
  spacing: number;
  /** The centre of a disk, by id. x never falls as the id rises, and the tracer is at x = 0. */
  place(id: number): [x: number, y: number];
}

/** Disks this far apart along the axis need no second row. */
const SINGLE_ROW_SPACING = 2;

/** Rows from wall to wall, every other one shifted by half a column. */
function staggered({ length, width, count }: DiskBox, rows: number): Packing {
  const columns = Math.ceil(count / rows);
  const dx = length / columns;
  if (rows === 1) return { spacing: dx, place: (id) => [id * dx, 0] };
  const dy = (width - 1) / (rows - 1);
  const unshifted = Math.ceil(rows / 2);
  return {
    spacing: Math.min(dx, Math.hypot(dx / 2, dy), rows > 2 ? 2 * dy : Infinity),
    place(id: number): [number, number] {
      // Spare sites are spread along the channel.
      const site = Math.floor((id * columns * rows) / count);
      const [column, turn] = [Math.floor(site / rows), site % rows];
      const row = turn < unshifted ? 2 * turn : 2 * (turn - unshifted) + 1;
      return [(column + (row % 2) / 2) * dx, (width - 1) * (row / (rows - 1) - 0.5)];
    },
  };
}

/** An odd number of disks cannot zigzag all the way round: the last and the first share a wall. */
function oddZigzag({ length, width, count }: DiskBox): Packing {
  const height = width - 1;
  const pairs = count - 1;
  // The step dx at which the last gap, length − pairs × dx, equals the diagonal.
  const excess = length ** 2 - height ** 2;
  const dx = Math.max(0, excess / (pairs * length + Math.sqrt(length ** 2 + (pairs ** 2 - 1) * height ** 2)));
  return {
    spacing: Math.min(2 * dx, Math.hypot(dx, height), length - pairs * dx),
    place: (id) => [id * dx, height * ((id % 2) - 0.5)],
  };
}

/** Evenly spaced along the axis where there is room; otherwise the arrangement that keeps disks furthest apart. */
export function loosestPacking(box: DiskBox): Packing {
  let best = staggered(box, 1);
  if (best.spacing >= SINGLE_ROW_SPACING) return best;
  const candidates = box.count % 2 === 1 && box.count > 1 ? [oddZigzag(box)] : [];
  for (let rows = 2; rows <= Math.min(box.count, 2 * box.width); rows++) candidates.push(staggered(box, rows));
  for (const candidate of candidates) if (candidate.spacing > best.spacing) best = candidate;
  return best;
}
