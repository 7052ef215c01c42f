/** What measurements need to know of imported data. Lengths and times are already scaled. */
export interface TrajectoryParams {
  /** The period along the channel, or null for a camera's finite window. */
  length: number | null;
  /** The stretch of the channel that is in view, where there is no period. */
  window: [number, number] | null;
}
