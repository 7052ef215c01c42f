import { isCurvedOrTurned, isWrapped, straighten } from '../channel.js';
import { PlaceholderCheck } from '../checks/placeholder-check.js';
import { FrameBuilder, ID, LINE, STAGE, X, Y } from '../frame-builder.js';
import type { Reading } from '../reading.js';
import type { RecordingSetup, Snapshot } from '../snapshot.js';
import { saysUnwrapped } from './columns.js';
import { type Layout, refuseHeader } from './layout.js';
import type { MovieScan } from './movie-scan.js';
import { FIELDS, Field, leaveOut, UNLINKED } from './row-parser.js';
import { SplitTracks } from './split-tracks.js';

/** One movie of a table, as the first pass found it. */
export interface Movie {
  layout: Layout;
  scan: MovieScan;
  setup: RecordingSetup;
  /** Whether the file breaks off in the middle of one of its rows. */
  cutShort: boolean;
  /** What suggests that it is several recordings. */
  overlap?: string;
}

function refuseTwoTracers({ layout, overlap }: Movie, reading: Reading, id: number, lines: number[]): Error {
  if (!layout.columns.id) return refuseHeader({ ...layout, missing: ['id'] }, reading);
  const cause =
    overlap ??
    "if the tracer's track splits or merges, mend it in the tracker; if the table holds several recordings, name the column that tells them apart with --columns movie=NAME";
  return reading.fault(
    lines[1],
    `duplicate id ${reading.particles.nameOf(id)}: the same frame has the tracer on line ${lines[0]}; ${cause}`,
  );
}

/** Gathers rows that are in order into frames. */
export async function* framesOf(
  pages: AsyncIterable<Float64Array>,
  movie: Movie,
  reading: Reading,
): AsyncGenerator<Snapshot[]> {
  const { setup, scan, layout, cutShort } = movie;
  const { dt, length, window } = setup.params;
  const wrapped =
    length !== null && isWrapped(saysUnwrapped(layout.columns, setup.params.axis), setup.extent ?? 0, setup.params);
  const extras = { stage: layout.columns.offset !== undefined, lines: true };
  const frame = new FrameBuilder();
  const splits = new SplitTracks(reading, (id, lines) => refuseTwoTracers(movie, reading, id, lines));
  const period = wrapped && !isCurvedOrTurned(reading.settings) ? length : null;
  const placeholders = reading === reading.first ? new PlaceholderCheck(period) : undefined;
  const ids = new Set<number>();
  const sizes = new Set<number>();
  let head = { number: NaN, time: -Infinity, line: 0 };
  let last: Snapshot | undefined;
  let before: Snapshot['positions'] | undefined;
  const take = (): Snapshot => {
    if (ids.size < frame.count) splits.separate(frame, before);
    else splits.close();
    ids.clear();
    sizes.add(frame.count);
    // Written out, as spreading would cost more than reading a small frame does.
    const { positions, tracers, lines } = frame.take(reading, extras);
    last = {
      number: head.number,
      time: head.time,
      line: head.line,
      positions,
      tracers,
      lines,
      reading,
      wrapped,
      setup,
    };
    placeholders?.see(last);
    // Later steps change x in place.
    before = { ids: positions.ids, x: positions.x.slice(), y: positions.y.slice() };
    straighten(last.positions, setup.params);
    return last;
  };
  for await (const rows of pages) {
    const snapshots: Snapshot[] = [];
    for (let at = 0; at < rows.length; at += FIELDS) {
      const number = rows[at + Field.key];
      const line = rows[at + Field.line];
      const id = rows[at + Field.id];
      const time = dt === null ? rows[at + Field.time] : number * dt;
      if (id === -1 && !scan.hasNegativeIds && !reading.particles.tracerIds.includes(id)) {
        leaveOut(reading, UNLINKED, line);
        continue;
      }
      if (number === head.number ? time !== head.time : !(time > head.time)) {
        throw reading.fault(
          line,
          `frame ${number} is at time ${time}, but line ${head.line} has frame ${head.number} at time ${head.time}` +
            (movie.overlap
              ? `; ${movie.overlap}`
              : '. To go by the frame numbers alone, give --columns frame=NAME and --dt'),
        );
      }
      if (number !== head.number) {
        if (frame.count > 0) snapshots.push(take());
        head = { number, time, line };
      }
      const row = frame.add();
      frame.values[row + ID] = id;
      frame.values[row + X] = rows[at + Field.x] + rows[at + Field.offset];
      frame.values[row + Y] = rows[at + Field.y];
      frame.values[row + STAGE] = rows[at + Field.offset];
      frame.values[row + LINE] = line;
      ids.add(id);
      if (rows[at + Field.isTracer]) frame.tracers.push({ id, z: NaN });
    }
    yield snapshots;
  }
  // A cut at the end of a line shows only on a ring in full view, where every frame before has had all the particles.
  const isCut = cutShort || (length !== null && !window && sizes.size === 1);
  const dropsFrame = scan.inOrder && isCut && frame.count < (last?.positions.ids.length ?? Infinity);
  const loss = dropsFrame
    ? `its last frame, from line ${head.line}, was dropped`
    : `its last row was dropped${scan.inOrder ? '' : ', and whole tracks may be missing'}`;
  if (dropsFrame || cutShort) reading.warn('last', () => `the table is cut short: ${loss}`);
  if (!dropsFrame && frame.count > 0) yield [take()];
  placeholders?.finish(reading);
}
