/** Evenly spaced items of an endless sequence. Past `limit` of them, every other one is dropped. */
export class ThinnedSeries<Item> {
  items: Item[] = [];
  /** One in this many of the items offered is kept. */
  spacing = 1;
  private offered = 0;

  constructor(private readonly limit: number) {}

  /** `make` is called only for an item that is kept. */
  offer(make: () => Item): void {
    if (this.offered++ % this.spacing > 0) return;
    this.items.push(make());
    if (this.items.length <= this.limit) return;
    this.items = this.items.filter((_, at) => at % 2 === 0);
    this.spacing *= 2;
  }
}
