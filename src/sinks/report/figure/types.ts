// A figure is plain data. In any of its texts, ρ_{W} makes a subscript and 10^{3} a superscript; nothing else is markup.
// This folder also runs in browsers.

/** One axis of a figure, or the colour scale of a heat map. */
export interface Axis {
  label: string;
  unit?: string;
  /** Points at or below zero are left out of a logarithmic axis. */
  log?: boolean;
  /** The range in view. By default it takes in every point and error bar. */
  domain?: [number, number];
  /** Keeps the ticks on whole numbers. */
  whole?: boolean;
  /** Names for the positions 0, 1, 2, …, where the axis is not a number. */
  categories?: string[];
}

/** A point of a series. The bins of a profile are such points. A `value` of NaN breaks a line. */
export interface Point {
  x: number;
  value: number;
  /** One standard error. */
  error?: number | null;
  /** If false, the point is drawn hollow, and a line through it pale. */
  converged?: boolean;
}

/** Points that are drawn alike. */
export interface Series {
  /** Names the style in the legend: series with one label share their marker or dashes. By default it is the role. */
  label?: string;
  /** Names the colour in the legend, as in `y = 1`: series of one group share it, in every panel. */
  group?: string;
  /** In place of the colour that its group or role would get. */
  colour?: string;
  /** Simulations are discs, theories are lines, and values printed in the paper are diamonds. */
  role: 'simulation' | 'theory' | 'printed';
  /**
   * `points` have error bars; a `band` is one standard error wide on either side of its points, or of a line where
   * they are too many to tell apart; `steps` hold each value until the next x.
   */
  draw?: 'points' | 'band' | 'line' | 'steps';
  points: Point[];
}

/** A thin grey line across a panel, at a fixed x or a fixed value. */
export interface Guide {
  x?: number;
  value?: number;
  label?: string;
}

/** A vector at a place. Arrows are scaled together, so that the longest about fills a cell. */
export interface Arrow {
  x: number;
  y: number;
  dx: number;
  dy: number;
}

/** Cells on a regular grid, coloured by value. */
export interface HeatMap {
  cells: (Point & { y: number })[];
  scale: Pick<Axis, 'label' | 'unit' | 'domain'>;
  /** With a centre, values above it are red and those below blue. */
  centre?: number;
  /** x and y have one unit, so the map is drawn to scale. A long channel is stretched across, and its label says so. */
  toScale?: boolean;
  /** A place to mark, such as the tracer's. */
  marker?: { x: number; y: number; label: string };
  arrows?: Arrow[];
}

/** A small plot inside a panel. By default it takes the corner where it hides the fewest points. */
export interface Inset {
  x: Axis;
  y: Axis;
  series: Series[];
  corner?: 'top-left' | 'top-right' | 'bottom-left' | 'bottom-right';
}

/** One frame of a figure. */
export interface Panel {
  y: Axis;
  series?: Series[];
  guides?: Guide[];
  heatMap?: HeatMap;
  inset?: Inset;
  /** In pixels, of a figure that is 720 wide. */
  height?: number;
}

/** Panels stacked over one x axis, under a title and a legend. */
export interface Figure {
  /** The stem of its file's name. */
  name: string;
  title: string;
  /** Stands under the figure on a page. */
  caption?: string;
  x: Axis;
  panels: Panel[];
}
