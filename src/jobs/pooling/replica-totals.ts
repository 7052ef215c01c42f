// Adds up the totals of a point's replicas, and makes each estimate once from the sum.

import type { StartEvent } from '../../events/types.js';
import { isQuenched } from '../../models/rules/possible.js';
import { MANY_TOTALS, type RunTotals } from '../../operators/fold/block-accumulator.js';
import { boundaryOf, type Fold } from '../../operators/fold/fold.js';
import { relaxationTimeOf } from '../../operators/fold/time-scales.js';
import { foldsOf } from '../../operators/measure.js';
import type { Averages, BlockBoundary } from '../../statistics/averages.js';
import { GROUPS_FOR_TRUST } from '../../statistics/diagnosis.js';
import { PooledBlocks } from '../../statistics/pooled-blocks.js';
import { growthsIn, SLICES } from '../../statistics/slices.js';
import { MAX_BLOCKS } from '../../statistics/spectrum.js';

/** The replicas are dealt into groups, each with this many successive blocks or more. */
const FEWEST_BLOCKS_PER_GROUP = 4;

/** One measurement's sums. */
class MeasurementTotals {
  private readonly windows = new Map<number, { blocks: PooledBlocks; replicas: number; time: number }>();
  private readonly empty: BlockBoundary;
  private readonly groups: number;
  private readonly blocksPerGroup: number;
  private replicas = 0;

  /** `fold` has seen no events. */
  constructor(
    private readonly fold: Fold<unknown>,
    private readonly start: StartEvent,
    planned: number,
  ) {
    this.empty = fold.windows?.empty ?? boundaryOf(fold, start.time);
    const blocks = fold.windows || this.empty.totals.length > MANY_TOTALS ? MAX_BLOCKS / 4 : MAX_BLOCKS;
    // Windows may be many, and are judged by the scatter of their groups alone.
    const fewest = fold.windows ? 1 : FEWEST_BLOCKS_PER_GROUP;
    this.groups = Math.min(planned, blocks / fewest);
    this.blocksPerGroup = Math.min(SLICES, 2 ** Math.floor(Math.log2(blocks / this.groups)));
  }

  /** Returns false for totals of another shape. */
  add({ offsets = [], windows }: RunTotals[string]): boolean {
    const group = this.replicas++ % this.groups;
    for (const [time, slices] of windows) {
      const growths = growthsIn(slices.slice(), this.empty);
      if (!growths) return false;
      const sums = this.windows.get(time) ?? {
        blocks: new PooledBlocks(this.empty.totals.length),
        replicas: 0,
        time: 0,
      };
      this.windows.set(time, sums);
      sums.replicas++;
      for (const [slice, growth] of growths.entries()) {
        this.fold.recentre?.(growth.totals, offsets);
        sums.blocks.add(Math.floor((group + slice / SLICES) * this.blocksPerGroup), group, growth);
        sums.time += growth.time;
      }
    }
    return true;
  }

  result(): unknown {
    const { fold, replicas } = this;
    const relaxationTime = relaxationTimeOf(this.start, fold.needs === 'all');
    // A window's mean is over a stretch of a transient, so enough replicas give its error however short it is.
    const sampling = fold.windows
      ? { relaxationTime: replicas < GROUPS_FOR_TRUST ? relaxationTime : 0 }
      : { relaxationTime, blocksPerReplica: this.blocksPerGroup, quenched: isQuenched(this.start) };
    // Runs that stopped at different times share their first windows.
    const shared = [...this.windows].filter(([, sums]) => sums.replicas === replicas);
    const windows = shared.map(([time, sums]): [number, Averages] => [
      time,
      sums.blocks.averages({ ...sampling, span: sums.time / replicas, samples: SLICES * SLICES * replicas }),
    ]);
    return fold.windows ? fold.windows.result(windows) : fold.result(windows[0][1]);
  }
}

export class ReplicaTotals {
  private readonly measurements = new Map<string, MeasurementTotals>();

  /** `start` is that of any replica, and `planned` is how many there will be at most. */
  constructor(measurements: unknown, start: StartEvent, planned: number) {
    for (const [name, factory] of Object.entries(foldsOf(measurements))) {
      // About the mean of all arrangements, the differences between them would pass for fluctuations in time.
      if (factory.aboutOwnMean && isQuenched(start)) continue;
      const fold = factory(start, (state) => state, { preflight: true });
      this.measurements.set(name, new MeasurementTotals(fold, start, planned));
    }
  }

  /** Takes in the next replica. A measurement whose totals it lacks drops out. */
  add(totals: RunTotals = {}): void {
    for (const [name, sums] of this.measurements)
      if (!Object.hasOwn(totals, name) || !sums.add(totals[name])) this.measurements.delete(name);
  }

  /** The measurements of which every replica gave totals. */
  results(): Record<string, unknown> {
    return Object.fromEntries([...this.measurements].map(([name, sums]) => [name, sums.result()]));
  }
}
