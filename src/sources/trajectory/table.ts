// Tracking tables. A small table is kept from the first pass; a large one is read again, as a stream if it is in
// order of frame.

import { COLUMN_ROLES } from '../../models/trajectory.js';
import { geometryOf, wrap } from './channel.js';
import { markHoles } from './holes.js';
import { quoted, type Reading, rounded } from './reading.js';
import type { Recording, Setup } from './snapshot.js';
import { framesOf, type Movie } from './table-frames.js';
import { findLayout, type Layout } from './table-layout.js';
import { RowStore } from './table-order.js';
import { Overlays } from './table-overlays.js';
import { FIELDS, Field, RowParser } from './table-rows.js';
import { ROWS_KEPT, Survey } from './table-survey.js';
import { type Block, readAgain } from './text.js';

async function* rowsIn(blocks: AsyncIterable<Block>, parser: RowParser): AsyncGenerator<Float64Array> {
  for await (const block of blocks) yield parser.feed(block);
  parser.finish();
}

/** The rows that the survey saw, in order of frame, even if the file has grown since. */
async function* rowsByFrame({ survey, layout }: Movie, reading: Reading): AsyncGenerator<Float64Array> {
  const store = survey.store ?? new RowStore(reading);
  if (!survey.store) {
    const again = reading.again();
    let left = survey.rows * FIELDS;
    for await (const rows of rowsIn(readAgain(again), new RowParser(layout, again))) {
      if (survey.inOrder) yield rows.subarray(0, left);
      else store.add(rows.subarray(0, left));
      left -= rows.length;
      if (left <= 0) break;
    }
  }
  yield* store.byFrame();
}

function setupOf(survey: Survey, { columns }: Layout, reading: Reading): Setup {
  const { settings } = reading;
  const { axis, scale, dt, window: given, decimal } = settings;
  const { hasTimes, extent } = survey;
  const { lowest, highest } = extent;
  const { length, window } = extent.channel();
  if (window && window[0] === window[1] && !columns.offset)
    throw reading.fault(undefined, `every ${axis} is ${rounded(lowest)}: give the channel's axis with --axis`);
  // A camera that holds the tracer still, with nothing else in view, shows no window of its own.
  if (window && window[0] === window[1]) window.splice(0, 2, window[0] - scale, window[0] + scale);
  const from = given && length ? highest - wrap(highest - given[0], length) : given?.[0];
  if (given && !settings.ring && from !== undefined && (lowest > from + given[1] - given[0] || highest < from))
    throw reading.fault(
      undefined,
      `nothing is in the window: ${axis} runs from ${rounded(lowest)} to ${rounded(highest)}, after scaling`,
    );
  if (!given && !length) survey.checkStrays();
  if (hasTimes && dt) {
    const [times, numbers] = [columns.time?.name ?? '', (columns.frame ?? columns.time)?.name ?? ''];
    reading.remark(
      'dt',
      () =>
        `the column ${quoted(times)} holds times, so --dt is not used; to use it, give --columns ${quoted(`frame=${numbers}`)}`,
    );
  }
  const named = COLUMN_ROLES.flatMap((role) => {
    const column = settings.columns?.[role];
    return column === undefined ? [] : [`${role}=${column}`];
  });
  const asked = { ...(named.length > 0 && { columns: named.join(',') }), ...(decimal && { decimal }) };
  const clock = { scale, dt: hasTimes ? null : (dt ?? 1) };
  return {
    params: { format: 'table', ...geometryOf(settings), length, window, ...clock, ...asked },
    extent: extent.size(),
  };
}

function recordingOf(name: string, movie: Movie, reading: Reading): Recording {
  let calls = 0;
  const { survey, layout } = movie;
  return {
    name,
    movieColumn: layout.columns.movie?.name,
    read() {
      const own = calls++ === 0 ? reading : reading.again();
      const frames = framesOf(rowsByFrame(movie, own), movie, own);
      return layout.columns.frame || !survey.hasTimes ? markHoles(frames) : frames;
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
  const overlays = new Overlays(layout);
  const parser = new RowParser(layout, reading, overlays);
  // Movies are kept, as each would else need a pass of its own.
  const room = layout.columns.movie ? Infinity : ROWS_KEPT * Math.min(1, 4 / files);
  const surveys: Survey[] = [];
  let last: Survey | undefined;
  for await (const rows of rowsIn(blocks, parser)) {
    for (let from = 0, to = 0; from < rows.length; from = to) {
      const movie = rows[from + Field.movie];
      while (to < rows.length && rows[to + Field.movie] === movie) to += FIELDS;
      surveys[movie] ??= new Survey(layout, reading, room);
      last = surveys[movie];
      last.add(rows.subarray(from, to));
    }
  }
  if (!last) {
    const { cast } = reading;
    const types = cast.types().length > 0 ? `, among the types ${cast.typeList()}` : '';
    throw reading.fault(undefined, `it has a header, but no row with an id and a position${types}`);
  }
  overlays.remark(reading);
  return [...parser.movies].map(([entry, movie]) => {
    const survey = surveys[movie];
    const setup = setupOf(survey, layout, reading);
    const found = { layout, survey, setup, cutShort: parser.cutShort && survey === last, overlay: overlays.evidence() };
    const name = !layout.columns.movie ? reading.path : files > 1 ? `${reading.path}: ${entry}` : entry;
    return recordingOf(name, found, reading);
  });
}
