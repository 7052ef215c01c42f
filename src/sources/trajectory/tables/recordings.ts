// Tracking tables. A small table is kept from the first pass; a large one is read again, as a stream if it is in
// order of frame.

import { readingParams, wrap } from '../channel.js';
import { OverlapCheck } from '../checks/overlap-check.js';
import { StrayPositionCheck } from '../checks/stray-position-check.js';
import { quoted, rounded } from '../messages.js';
import type { Reading } from '../reading.js';
import type { Recording, RecordingSetup } from '../snapshot.js';
import { type Block, readAgain } from '../text/blocks.js';
import { markFrameGaps } from '../tracking/frame-gaps.js';
import { framesOf, type Movie } from './frames.js';
import { findLayout, type Layout } from './layout.js';
import { MovieScan, ROWS_KEPT } from './movie-scan.js';
import { FIELDS, Field, RowParser } from './row-parser.js';
import { RowStore } from './row-store.js';

async function* rowsIn(blocks: AsyncIterable<Block>, parser: RowParser): AsyncGenerator<Float64Array> {
  for await (const block of blocks) yield parser.feed(block);
  parser.finish();
}

/** The rows that the scan saw, in order of frame, even if the file has grown since. */
async function* rowsByFrame({ scan, layout }: Movie, reading: Reading): AsyncGenerator<Float64Array> {
  const store = scan.store ?? new RowStore(reading);
  if (!scan.store) {
    const again = reading.again();
    let left = scan.rows * FIELDS;
    for await (const rows of rowsIn(readAgain(again), new RowParser(layout, again))) {
      if (scan.inOrder) yield rows.subarray(0, left);
      else store.add(rows.subarray(0, left));
      left -= rows.length;
      if (left <= 0) break;
    }
  }
  yield* store.byFrame();
}

function setupOf(scan: MovieScan, { columns }: Layout, reading: Reading): RecordingSetup {
  const { settings } = reading;
  const { axis, scale, dt, window: given } = settings;
  const { hasTimes, extent } = scan;
  const { lowest, highest } = extent;
  const { length, window } = extent.channel();
  // A camera that holds the tracer still, with nothing else in view, shows no window of its own.
  if (window && window[0] === window[1]) window.splice(0, 2, window[0] - scale, window[0] + scale);
  const from = given && length ? highest - wrap(highest - given[0], length) : given?.[0];
  if (given && !settings.ring && from !== undefined && (lowest > from + given[1] - given[0] || highest < from))
    throw reading.fault(
      undefined,
      `nothing is in the window: ${axis} runs from ${rounded(lowest)} to ${rounded(highest)}, after scaling`,
    );
  const clock = { scale, dt: hasTimes ? null : (dt ?? 1) };
  return {
    params: { format: 'table', ...readingParams(settings), length, window, ...clock },
    extent: extent.size(),
    idColumn: columns.id?.name,
  };
}

function warnOfUnusedDt({ columns }: Layout, reading: Reading): void {
  const [times, numbers] = [columns.time?.name ?? '', (columns.frame ?? columns.time)?.name ?? ''];
  reading.warn(
    'dt',
    () =>
      `the column ${quoted(times)} holds times, so --dt is not used; to use it, give --columns ${quoted(`frame=${numbers}`)}`,
  );
}

function recordingOf(name: string, movie: Movie, reading: Reading): Recording {
  let calls = 0;
  const { scan, layout } = movie;
  return {
    name,
    movieColumn: layout.columns.movie?.name,
    read() {
      const own = calls++ === 0 ? reading : reading.again();
      const frames = framesOf(rowsByFrame(movie, own), movie, own);
      return layout.columns.frame || !scan.hasTimes ? markFrameGaps(frames) : frames;
    },
  };
}

/** A table's movies. `head` is the first of `blocks`, and the table is one of so many `files`. */
export async function recordingsInTable(
  head: Block,
  blocks: AsyncIterable<Block>,
  reading: Reading,
  files: number,
): Promise<Recording[]> {
  const layout = findLayout(head, reading);
  const overlaps = new OverlapCheck(layout);
  const parser = new RowParser(layout, reading, overlaps.see.bind(overlaps));
  // Movies are kept, as each would else need a pass of its own.
  const room = layout.columns.movie ? Infinity : ROWS_KEPT * Math.min(1, 4 / files);
  const scans: MovieScan[] = [];
  const strays: StrayPositionCheck[] = [];
  let last: MovieScan | undefined;
  for await (const rows of rowsIn(blocks, parser)) {
    for (let from = 0, to = 0; from < rows.length; from = to) {
      const movie = rows[from + Field.movie];
      while (to < rows.length && rows[to + Field.movie] === movie) to += FIELDS;
      scans[movie] ??= new MovieScan(layout, reading, room);
      last = scans[movie];
      strays[movie] ??= new StrayPositionCheck(last.extent);
      const ofMovie = rows.subarray(from, to);
      last.add(ofMovie);
      strays[movie].see(ofMovie);
    }
  }
  if (!last) {
    const { particles } = reading;
    const types = particles.types().length > 0 ? `, among the types ${particles.typeList()}` : '';
    throw reading.fault(undefined, `it has a header, but no row with an id and a position${types}`);
  }
  overlaps.finish(reading);
  const { axis, length, window, ring } = reading.settings;
  const needsExtent = !length && !window && !ring && !layout.columns.offset;
  const isStray = ({ rows, extent }: MovieScan): boolean =>
    needsExtent ? extent.size() === 0 : rows === 1 && files + scans.length > 2;
  if (files === 1 && needsExtent && scans.every(isStray))
    throw reading.fault(
      undefined,
      `every ${axis} is ${rounded(last.extent.lowest)}: give the channel's axis with --axis`,
    );
  return [...parser.movies].flatMap(([entry, movie]) => {
    const scan = scans[movie];
    const name = !layout.columns.movie ? reading.path : files > 1 ? `${reading.path}: ${entry}` : entry;
    if (isStray(scan)) {
      reading.warn(
        'stray',
        (count) =>
          `left out the recording ${quoted(name)}${count > 1 ? ` and ${count - 1} more` : ''}, with only one spot along ${axis}`,
      );
      return [];
    }
    const setup = setupOf(scan, layout, reading);
    strays[movie].finish(reading);
    if (scan.hasTimes && reading.settings.dt) warnOfUnusedDt(layout, reading);
    const found = { layout, scan, setup, cutShort: parser.cutShort && scan === last, overlap: overlaps.evidence() };
    return recordingOf(name, found, reading);
  });
}
