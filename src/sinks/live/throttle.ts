/** The first calls are slow, as their code is not compiled yet. This much work is free, so that later calls are not delayed. */
const ALLOWANCE_MILLISECONDS = 100;

/** Spaces out a recurring job, so that it comes no oftener than `milliseconds` and takes at most `share` of the time. */
export class Throttle {
  private began = -Infinity;
  /** When the work done so far will have become `share` of the time. */
  private paidAt = -Infinity;

  constructor(
    private readonly milliseconds: number,
    private readonly share: number,
  ) {}

  /** Whether the next turn is due. If so, it begins. */
  take(): boolean {
    const now = performance.now();
    if (now < this.began + this.milliseconds || now < this.paidAt - ALLOWANCE_MILLISECONDS / this.share) return false;
    this.began = now;
    return true;
  }

  /** Does work that counts towards the share. */
  charge(work: () => void): void {
    const before = performance.now();
    work();
    this.paidAt = Math.max(this.paidAt, before) + (performance.now() - before) / this.share;
  }
}
