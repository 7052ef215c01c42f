// How particles usually move from one frame to the next, found in a way that a few faulty steps cannot sway.

/** A change in position along the channel, and the time that it took. */
export interface Step {
  step: number;
  elapsed: number;
}

export interface UsualStep {
  /** The median velocity. */
  drift: number;
  /** The median distance of a step from what the drift gives. */
  spread: number;
}

/** A step that took over this many usual intervals has missed a frame. */
export const MISSED_FRAME = 1.5;

/** The upper of two middle values, and not their mean, so that a median interval is one that the file has. */
export const median = (values: number[]): number => Float64Array.from(values).sort()[values.length >> 1];

export function usualStep(steps: Step[]): UsualStep {
  const drift = median(steps.map(({ step, elapsed }) => step / elapsed));
  return { drift, spread: median(steps.map(({ step, elapsed }) => Math.abs(step - drift * elapsed))) };
}

/** The geometric mean of the intervals between frames, which a few long ones do not sway. */
export class UsualInterval {
  value = NaN;
  private logs = 0;
  private count = 0;

  add(interval: number): void {
    if (!(interval > 0)) return;
    this.count++;
    // Most intervals repeat the last, and need no logarithm.
    const isUsual = Math.abs(interval - this.value) < 1e-6 * interval;
    this.logs += isUsual ? this.logs / (this.count - 1) : Math.log(interval);
    if (!isUsual) this.value = Math.exp(this.logs / this.count);
  }
}
