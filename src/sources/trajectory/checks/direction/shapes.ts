export type Point = [x: number, y: number];

/** The second moments of points, each group about its own middle. */
export class SecondMoments {
  readonly xx: number = 0;
  readonly xy: number = 0;
  readonly yy: number = 0;

  constructor(groups: Point[][]) {
    const count = groups.reduce((sum, { length }) => sum + length, 0);
    for (const points of groups) {
      const [middleX, middleY] = middleOf(points);
      for (const [x, y] of points) {
        this.xx += (x - middleX) ** 2 / count;
        this.xy += ((x - middleX) * (y - middleY)) / count;
        this.yy += (y - middleY) ** 2 / count;
      }
    }
  }

  /** The direction of the line that fits best, in radians from x. */
  direction(): number {
    return Math.atan2(2 * this.xy, this.xx - this.yy) / 2;
  }

  /** The root mean square distance from a line in this direction. */
  widthAcross(direction: number): number {
    const [cos, sin] = [Math.cos(direction), Math.sin(direction)];
    return Math.sqrt(Math.max(0, this.xx * sin * sin - 2 * this.xy * sin * cos + this.yy * cos * cos));
  }
}

function middleOf(points: Point[]): Point {
  return [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length) as Point;
}

/** The circle whose squared radius fits best, and the root mean square distance from it. */
export function fitCircle(points: Point[]): { centre: Point; radius: number; width: number } | undefined {
  const { xx, xy, yy } = new SecondMoments([points]);
  const middle = middleOf(points);
  const mean = (term: (x: number, y: number) => number): number =>
    points.reduce((sum, [x, y]) => sum + term(x - middle[0], y - middle[1]), 0) / points.length;
  const [skewX, skewY] = [mean((x, y) => (x * (x * x + y * y)) / 2), mean((x, y) => (y * (x * x + y * y)) / 2)];
  const determinant = xx * yy - xy * xy;
  if (!(determinant > 1e-12 * xx * yy)) return undefined;
  const [dx, dy] = [(skewX * yy - skewY * xy) / determinant, (skewY * xx - skewX * xy) / determinant];
  const radius = mean((x, y) => Math.hypot(x - dx, y - dy));
  const width = Math.sqrt(mean((x, y) => (Math.hypot(x - dx, y - dy) - radius) ** 2));
  return { centre: [middle[0] + dx, middle[1] + dy], radius, width };
}
