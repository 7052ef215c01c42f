// Whether the slope of the MSD has levelled off. Where the MSD grows as lag^α, its slope changes by 4^(α − 1) over two
// doublings of the lag. That no change is seen proves nothing, as the errors grow with the lag until they hide any. So
// some lag past the last change must also be precise enough to rule out that the change goes on.

/** Slopes are compared this many doublings of the lag apart. */
const DOUBLINGS = 2;
/** In standard errors: a change counts from here, and an exponent is ruled out from here. */
const DEVIATES = { change: 3.3, exclusion: 2.5 };
/** The |α − 1| to be ruled out is the largest that was seen, within these limits. That of single file is ½. */
const ANOMALY = { least: 0.2, most: 0.5 };
/** The exponent is quoted from the longest lag that gives it with this error or less, if there is one. */
const EXPONENT_ERROR = 0.06;

export interface Plateau {
  /** Whether the data show that the slope has levelled off. */
  reached: boolean;
  /** The first level past every change of the slope. */
  from: number;
  /** The α of the last change, if there was one. */
  exponent?: number;
}

/** Level ℓ has the lag 2^ℓ, up to `top`. `errorOfChange` is the error of the difference of two levels' slopes. */
export function findPlateau(
  top: number,
  slopeAt: (level: number) => number,
  errorOfChange: (shorter: number, level: number) => number | null,
): Plateau {
  const plateau: Plateau = { reached: false, from: 0 };
  const span = DOUBLINGS * Math.LN2;
  let [strongest, earlierError] = [0, 0];
  for (let level = DOUBLINGS; level <= top; level++) {
    const [earlier, slope] = [slopeAt(level - DOUBLINGS), slopeAt(level)];
    const error = errorOfChange(level - DOUBLINGS, level) ?? Infinity;
    // A slope that has fallen to nothing, as in a cage, has the exponent 0.
    const anomaly = Math.max(-1, Math.min(1, Math.log(Math.max(0, slope) / Math.max(0, earlier)) / span));
    const anomalyError = error / Math.abs(slope) / span;
    // A variance from few steps that comes out low has a low error too, so the error is also scaled up from the level below.
    if (Math.abs(slope - earlier) > DEVIATES.change * Math.max(error, Math.SQRT2 * earlierError)) {
      const isQuoted = plateau.reached || plateau.from < level || anomalyError < EXPONENT_ERROR || anomaly === -1;
      if (isQuoted) plateau.exponent = Number((1 + (Number.isNaN(anomaly) ? -1 : anomaly)).toFixed(2));
      strongest = Math.max(strongest, Math.abs(anomaly) || 0);
      Object.assign(plateau, { reached: false, from: level + 1 });
    } else {
      const excluded = strongest > 0 ? Math.min(ANOMALY.most, Math.max(ANOMALY.least, strongest)) : ANOMALY.most;
      plateau.reached ||= Math.abs(anomaly) + DEVIATES.exclusion * anomalyError < excluded;
    }
    earlierError = error;
  }
  return plateau;
}
