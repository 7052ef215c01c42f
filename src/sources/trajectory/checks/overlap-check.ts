// Notices several recordings in a table that has no movie column, which would else be laid over each other in silence.

import { listed, quoted } from '../messages.js';
import type { Reading } from '../reading.js';
import { simplified } from '../tables/columns.js';
import type { Layout } from '../tables/layout.js';

/** Columns with these names may mark recordings even where their rows are mixed. Any other column must keep each entry's rows together. */
const RECORDING_NAMES =
  /^(file|experiment|exp|run|trial|sample|fov|field|series|scene|well|dataset|replicate|rep|repeat|session|acquisition|stack|source|clip|take)(id|name|n|no|nr|number)?$/;
/** A column with more different entries than this holds data, and no names of recordings. */
const MOST_ENTRIES = 10_000;
/** Rows that span fewer frames are not taken for a recording. */
const FEWEST_FRAMES = 3;

/** The rows that have one entry. */
interface EntryRows {
  line: number;
  lowest: number;
  highest: number;
  lastKey: number;
  lastId: number;
  changesOfFrame: number;
  /** Whether it has several particles, as a recording does, and a property of one track does not. */
  hasSeveralParticles: boolean;
}

/** Something that may tell recordings apart. */
interface Candidate {
  /** Its column; undefined for the count of the times that the frames start again. */
  place?: number;
  mayMix: boolean;
  entry?: string | number;
  parts: Map<string | number, EntryRows>;
}

const isRecording = (part: EntryRows): boolean => part.hasSeveralParticles && part.changesOfFrame >= FEWEST_FRAMES - 1;

export class OverlapCheck {
  private candidates: Candidate[];
  private rewinds = 0;
  private lastKey = -Infinity;

  constructor(private readonly layout: Layout) {
    const used = Object.values(layout.columns).flatMap((column) => column?.places ?? []);
    const unused = layout.names.flatMap((name, place) =>
      used.includes(place) ? [] : [{ place, mayMix: RECORDING_NAMES.test(simplified(name)), parts: new Map() }],
    );
    this.candidates = layout.columns.movie ? [] : [...unused, { mayMix: false, parts: new Map() }];
  }

  see(cells: string[], id: number, key: number, line: number): void {
    if (key < this.lastKey) this.rewinds++;
    this.lastKey = key;
    for (const candidate of this.candidates) {
      const { place, parts, mayMix, entry: before } = candidate;
      const entry = place === undefined ? this.rewinds : cells[place];
      let part = parts.get(entry);
      if (entry !== before && before !== undefined) {
        const isRuledOut = mayMix ? parts.size > MOST_ENTRIES : part || !isRecording(parts.get(before) as EntryRows);
        if (isRuledOut) this.candidates = this.candidates.filter((other) => other !== candidate);
      }
      candidate.entry = entry;
      if (!part) {
        part = {
          line,
          lowest: key,
          highest: key,
          lastKey: key,
          lastId: id,
          changesOfFrame: 0,
          hasSeveralParticles: false,
        };
        parts.set(entry, part);
      }
      // Rows in order of track start again with each track, so there it takes two particles in one frame.
      if (id !== part.lastId && (place !== undefined || key === part.lastKey)) part.hasSeveralParticles = true;
      if (key !== part.lastKey) part.changesOfFrame++;
      part.lowest = Math.min(part.lowest, key);
      part.highest = Math.max(part.highest, key);
      part.lastKey = key;
      part.lastId = id;
    }
  }

  /** What suggests that recordings overlap, and what to do; undefined if nothing does. */
  evidence(): string | undefined {
    for (const { place, parts, mayMix } of this.candidates) {
      const all = [...parts.values()];
      const inTime = all.toSorted((one, other) => one.lowest - other.lowest);
      const overlaps = inTime.some((part, at) => at > 0 && part.lowest < inTime[at - 1].highest);
      if (!overlaps || !(mayMix || all.every(isRecording))) continue;
      if (place === undefined)
        return `the frames start again on line ${all[1].line}. If another recording begins there, give each its own file, or add a column "movie"`;
      const name = this.layout.names[place];
      const entries = listed(
        [...parts.keys()].map((entry) => quoted(String(entry))),
        3,
      );
      return `the entries ${entries} of the column ${quoted(name)} share frames. If they are separate recordings, give --columns ${quoted(`movie=${name || place + 1}`)}`;
    }
    return undefined;
  }

  finish(reading: Reading): void {
    const evidence = this.evidence();
    if (evidence) reading.warn('overlay', () => `all rows are taken as one recording, but ${evidence}`);
  }
}
