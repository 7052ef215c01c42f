import type { LatticeBatch } from '../../events/batch.js';
import { needsOther } from '../../events/lattice/grid.js';
import { textOfLetters } from '../../events/lattice/letters.js';
import type { LatticePositions, LatticeStart } from '../../events/types.js';
import type { System } from '../../models/declaration.js';
import { mostParticles } from '../../models/rules/possible.js';
import { placedLetters } from '../../models/rules/start.js';
import { HOLE, type RuleTable } from '../../models/rules/table.js';
import type { Engine } from '../engine.js';
import { KernelEngine } from '../lattice/kernel-engine.js';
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

interface FixedStart {
  placed: Uint16Array;
  holes: number[];
  ranges: IdRange[];
}

/** Runs a table of rules. */
export class RulesEngine extends KernelEngine<RulesKernel> implements Engine {
  private readonly table: RuleTable;
  /** The cells' records, each of which begins with its letter. */
  private readonly sites: Uint8Array;
  /** Each id's offset in `sites`. */
  private readonly places: Int32Array;
  private fixedStart?: FixedStart;

  constructor(
    private readonly system: Required<System>,
    seed: number,
    saved?: unknown,
  ) {
    const { table } = system;
    super(loadRulesKernel(table), seed, needsOther({ tracers: table.start.tracers, table }));
    this.table = table;
    this.sites = this.bytes(this.kernel.SITES, SITE_BYTES * table.length * (table.width + 1));
    this.places = new Int32Array(this.kernel.memory.buffer, this.kernel.places.value, mostParticles(table));
    if (saved) this.restore(saved as SavedRules);
    else this.place();
  }

  get hasFrozen(): boolean {
    return this.kernel.hasFrozen() === 1;
  }

  restart(replica: number, from?: LatticeStart): void {
    this.rewind(replica);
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
    return this.batchUntil(kernel.advance(limit));
  }

  save(): SavedRules {
    const { kernel, time, events, generator } = this;
    const [rejectionFree, made] = [Boolean(kernel.rejectionFree.value), kernel.attempt.value];
    const blockTime = made < kernel.BLOCK.value ? kernel.blockStart.value : kernel.blockEnd();
    const clock = rejectionFree ? kernel.nextTime.value : blockTime;
    const draws = {
      spare: this.spareWords(),
      idLimit: kernel.idLimit.value,
      rejectionFree,
      clock: clock < Infinity ? clock : null,
      block: { generator: this.blockGenerator(), made },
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
    this.setSpareWords(spare);
  }

  /** Scatters the bath by selection sampling, so that every subset of the holes is equally likely. */
  private drawLetters(placed: Uint16Array, allHoles: number[]): Uint16Array {
    const letters = placed.slice();
    for (const [index, { letter, count }] of this.table.start.scattered.entries()) {
      const holes = index === 0 ? allHoles : allHoles.filter((site) => letters[site] === HOLE);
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
    this.fixedStart ??= fixedStartOf(table);
    const { placed, ranges, holes } = this.fixedStart;
    const letters = this.drawLetters(placed, holes);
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

/** What all replicas' starts have in common. */
function fixedStartOf(table: RuleTable): FixedStart {
  const placed = placedLetters(table);
  const holes: number[] = [];
  for (let site = 0; site < placed.length; site++) if (placed[site] === HOLE) holes.push(site);
  return { placed, holes, ranges: idRanges(table) };
}
