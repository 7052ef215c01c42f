import type { LatticeBatch } from '../../events/batch.js';
import { needsOther } from '../../events/lattice/grid.js';
import { textOfLetters } from '../../events/lattice/letters.js';
import type { LatticePositions, LatticeStart } from '../../events/types.js';
import type { System } from '../../models/declaration.js';
import { mostParticles } from '../../models/rules/possible.js';
import { coversSite, placedLetters } from '../../models/rules/start.js';
import { HOLE, type Letter, type RuleTable, rateAt, siteAt, WALL } from '../../models/rules/table.js';
import type { Engine } from '../engine.js';
import { batchOf } from '../lattice/kernel.js';
import { generatorState } from '../seed.js';
import { type IdRange, idRanges } from './ids.js';
import { loadRulesKernel, type RulesKernel } from './kernel.js';
import { SITE_BYTES } from './kernel-table.js';

/** A checkpoint. Waiting times are memoryless, so any kernel can go on from all but `draws`. */
interface SavedRules {
  time: number;
  events: number;
  positions: Required<LatticePositions>;
  generator: Uint8Array;
  /** The state that makes a resumed run repeat the very same events. See `resume` in kernels/rules.ts. */
  draws: {
    spare: Uint8Array;
    idLimit: number;
    rejectionFree: boolean;
    /** When the next event comes, if there are no attempts; otherwise when their block begins. Null is never. */
    clock: number | null;
    block: { generator: Uint8Array; made: number };
    review: { time: number; events: number };
  };
}

/** Runs a table of rules. */
export class RulesEngine implements Engine {
  time = 0;
  events = 0;
  private readonly table: RuleTable;
  private readonly kernel: RulesKernel;
  private readonly generator: Uint8Array;
  private readonly seedState: Uint8Array;
  /** The cells' records, each of which begins with its letter. */
  private readonly sites: Uint8Array;
  /** Each id's offset in `sites`. */
  private readonly places: Int32Array;
  private readonly withOther: boolean;
  private origin?: { placed: Uint16Array; ranges: IdRange[]; regions: number[][] };

  constructor(
    private readonly system: Required<System>,
    private readonly seed: number,
    saved?: unknown,
  ) {
    const { table } = system;
    this.table = table;
    this.kernel = loadRulesKernel(table);
    this.withOther = needsOther({ tracers: table.start.tracers, table });
    this.seedState = generatorState(seed);
    this.generator = this.bytes(this.kernel.GENERATOR, this.seedState.length);
    this.sites = this.bytes(this.kernel.SITES, SITE_BYTES * table.length * (table.width + 1));
    this.places = new Int32Array(this.kernel.memory.buffer, this.kernel.places.value, mostParticles(table));
    this.generator.set(this.seedState);
    if (saved) this.restore(saved as SavedRules);
    else this.place();
  }

  get hasFrozen(): boolean {
    if (this.kernel.rejectionFree.value) return this.kernel.nextTime.value === Infinity;
    // Attempts go on for a while after the last event, until the kernel next reviews its method.
    const { table, sites } = this;
    const letterAt = (x: number, y: number): Letter => {
      const site = siteAt(table, x, y);
      return site < 0 ? WALL : sites[SITE_BYTES * (site + Math.floor(site / table.width))];
    };
    for (let x = 0; x < table.length; x++)
      for (let y = 1; y <= table.width; y++)
        if (table.rules.some((rule) => rateAt(rule, (dx, dy) => letterAt(x + dx, y + dy)) > 0)) return false;
    return true;
  }

  restart(replica: number, from?: LatticeStart): void {
    [this.time, this.events] = [0, 0];
    this.generator.set(this.seedState);
    this.kernel.branch(replica);
    if (from) {
      this.put(from.configuration as Required<LatticePositions>);
      this.kernel.begin(from.configuration.x.length);
    } else this.place();
  }

  start(): LatticeStart {
    const { system, table, seed, time } = this;
    const { model, params } = system;
    const tracers = table.start.tracers.map((_, id) => id);
    const configuration = this.positions();
    return {
      kind: 'start',
      time,
      index: this.events,
      model,
      params,
      table,
      seed,
      tracers,
      configuration,
    } as LatticeStart;
  }

  advance(limit: number): LatticeBatch | undefined {
    const { kernel } = this;
    if (this.time >= limit || (limit === Infinity && kernel.rejectionFree.value && this.hasFrozen)) return undefined;
    this.time = kernel.advance(limit);
    const batch = batchOf(kernel, this.events, this.time, this.withOther);
    this.events += batch.count;
    return batch;
  }

  save(): SavedRules {
    const { kernel, time, events, generator } = this;
    const [rejectionFree, made] = [Boolean(kernel.rejectionFree.value), kernel.attempt.value];
    const blockTime = made < kernel.BLOCK.value ? kernel.blockStart.value : kernel.blockEnd();
    const clock = rejectionFree ? kernel.nextTime.value : blockTime;
    const draws = {
      spare: this.bytes(kernel.SPARE, 8 * kernel.spareLeft.value).slice(),
      idLimit: kernel.idLimit.value,
      rejectionFree,
      clock: clock < Infinity ? clock : null,
      block: { generator: this.bytes(kernel.BLOCK_GENERATOR, generator.length).slice(), made },
      review: { time: kernel.reviewedAt.value, events: kernel.eventsSince.value },
    };
    return { time, events, positions: this.positions(), generator: generator.slice(), draws };
  }

  private put({ x, y, letters }: Required<LatticePositions>): void {
    const { table, sites, places } = this;
    const stride = table.width + 1;
    for (let cell = 0; cell < table.length * stride; cell++)
      if (cell % stride < table.width) sites[SITE_BYTES * cell] = HOLE;
    for (let id = 0; id < x.length; id++) {
      const letter = table.letters.indexOf(letters[id]);
      places[id] = SITE_BYTES * (letter === HOLE ? table.width : x[id] * stride + y[id] - 1);
      if (letter !== HOLE) sites[places[id]] = letter;
    }
  }

  private restore({ time, events, positions, generator, draws }: SavedRules): void {
    const { kernel } = this;
    const { spare, idLimit, rejectionFree, clock, block, review } = draws;
    [this.time, this.events] = [time, events];
    this.put(positions);
    this.generator.set(block.generator);
    kernel.resume(
      positions.x.length,
      idLimit,
      rejectionFree,
      clock ?? Infinity,
      block.made,
      review.time,
      review.events,
    );
    this.generator.set(generator);
    this.bytes(kernel.SPARE, spare.length).set(spare);
    kernel.setSpareLeft(spare.length / 8);
  }

  /** Scatters the bath by selection sampling, so that every subset of the holes is equally likely. */
  private drawLetters(placed: Uint16Array, regions: number[][]): Uint16Array {
    const letters = placed.slice();
    for (const [index, { letter, count }] of this.table.start.scattered.entries()) {
      const holes = index === 0 ? regions[0] : regions[index].filter((site) => letters[site] === HOLE);
      for (let at = 0, left = count; left > 0; at++) {
        if (this.kernel.uniform() * (holes.length - at) >= left) continue;
        letters[holes[at]] = letter;
        left--;
      }
    }
    return letters;
  }

  private place(): void {
    const { table, sites, places } = this;
    const { width, start } = table;
    this.origin ??= originOf(table);
    const { placed, ranges, regions } = this.origin;
    const letters = this.drawLetters(placed, regions);
    const bath = ranges.slice(start.tracers.length, -1);
    const nextIds = new Int32Array(table.letters.length);
    for (const { letter, first } of bath) nextIds[letter] = first;
    for (let site = 0; site < letters.length; site++) {
      const place = SITE_BYTES * (site + Math.floor(site / width));
      sites[place] = letters[site];
      if (nextIds[letters[site]] > 0) places[nextIds[letters[site]]++] = place;
    }
    for (const [id, { x, y }] of start.tracers.entries()) places[id] = SITE_BYTES * (x * (width + 1) + y - 1);
    this.kernel.begin(ranges[ranges.length - 2].end);
  }

  private bytes(address: { value: number }, length: number): Uint8Array {
    return new Uint8Array(this.kernel.memory.buffer, address.value, length);
  }

  private positions(): Required<LatticePositions> {
    const { table, sites, places } = this;
    const [count, stride] = [this.kernel.idsInUse.value, table.width + 1];
    const [x, y, letters] = [new Int32Array(count), new Int32Array(count), new Uint8Array(count)];
    for (let id = 0; id < count; id++) {
      const cell = places[id] / SITE_BYTES;
      const present = cell !== table.width;
      x[id] = Math.floor(cell / stride);
      y[id] = present ? (cell % stride) + 1 : 0;
      letters[id] = table.letters[present ? sites[places[id]] : HOLE].charCodeAt(0);
    }
    return { x, y, letters: textOfLetters(letters) };
  }
}

function originOf(table: RuleTable): { placed: Uint16Array; ranges: IdRange[]; regions: number[][] } {
  const placed = placedLetters(table);
  const regions = table.start.scattered.map((scatter) => {
    const holes: number[] = [];
    for (let site = 0; site < placed.length; site++)
      if (placed[site] === HOLE && coversSite(table, scatter, site)) holes.push(site);
    return holes;
  });
  return { placed, ranges: idRanges(table), regions };
}
