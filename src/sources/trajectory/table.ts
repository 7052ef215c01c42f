// Tracking tables. A first pass finds the window and the order of the rows. A small table is kept from that pass; a
// large one is read again, as a stream if it is in order of frame.

import { COLUMN_ROLES, type TrajectoryParams } from '../../models/trajectory.js';
import { markHoles, type NumberedSnapshot } from './holes.js';
import { quoted, type Reading, rounded } from './reading.js';
import { FrameRows, ID, LINE, type Setup, type Snapshot, X, Y } from './snapshot.js';
import { findLayout, type Layout } from './table-layout.js';
import { RowStore } from './table-order.js';
import { FIELDS, Field, RowParser } from './table-rows.js';
import { type Block, readAgain } from './text.js';

/** A table in order of frame is kept in memory up to this size, to save reading it twice. */
const ROWS_KEPT = 2 ** 19;
/** Positions that spread over more than this many periods are unwrapped already. */
const PERIODS_IF_UNWRAPPED = 2;

interface Survey {
  rows: number;
  inOrder: boolean;
  lastKey: number;
  lowest: number;
  highest: number;
  /** False where the time is the frame number, as when TrackMate's image was not calibrated. */
  hasTimes: boolean;
  store?: RowStore;
}

async function* rowsIn(blocks: AsyncIterable<Block>, parser: RowParser): AsyncGenerator<Float64Array> {
  for await (const block of blocks) yield parser.feed(block);
  parser.finish();
}

async function surveyRows(pages: AsyncIterable<Float64Array>, { columns }: Layout, reading: Reading): Promise<Survey> {
  const survey: Survey = {
    rows: 0,
    inOrder: true,
    lastKey: -Infinity,
    lowest: Infinity,
    highest: -Infinity,
    hasTimes: !columns.frame,
    store: new RowStore(reading),
  };
  for await (const rows of pages) {
    for (let at = 0; at < rows.length; at += FIELDS) {
      const key = rows[at + Field.key];
      if (key < survey.lastKey) survey.inOrder = false;
      if (columns.time && rows[at + Field.time] !== key) survey.hasTimes = true;
      survey.lastKey = key;
      survey.lowest = Math.min(survey.lowest, rows[at + Field.x]);
      survey.highest = Math.max(survey.highest, rows[at + Field.x]);
    }
    survey.rows += rows.length / FIELDS;
    if (survey.inOrder && survey.rows > ROWS_KEPT) survey.store = undefined;
    survey.store?.add(rows);
  }
  return survey;
}

/** The rows that the survey saw, in order of frame, even if the file has grown since. */
async function* rowsByFrame(survey: Survey, layout: Layout, reading: Reading): AsyncGenerator<Float64Array> {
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

function paramsOf({ hasTimes, lowest, highest }: Survey, { columns }: Layout, reading: Reading): TrajectoryParams {
  const { tracer, axis, scale, dt, length = null, window: given, decimal } = reading.settings;
  const window = length
    ? null
    : (given ?? ([lowest, highest].map((edge) => Number(edge.toPrecision(15))) as [number, number]));
  if (window && window[0] === window[1])
    throw reading.fault(undefined, `every ${axis} is ${rounded(lowest)}: give the channel's axis with --axis`);
  if (given && (lowest > given[1] || highest < given[0]))
    throw reading.fault(
      undefined,
      `nothing is in the window: ${axis} runs from ${rounded(lowest)} to ${rounded(highest)}, after scaling`,
    );
  if (hasTimes && dt) {
    const [times, numbers] = [columns.time?.name ?? '', (columns.frame ?? columns.time)?.name ?? ''];
    reading.remark(
      'dt',
      () =>
        `the column ${quoted(times)} holds times, so --dt is not used; to use it, give --columns ${quoted(`frame=${numbers}`)}`,
    );
  }
  const named = COLUMN_ROLES.flatMap((role) => {
    const column = reading.settings.columns?.[role];
    return column === undefined ? [] : [`${role}=${column}`];
  });
  const asked = { ...(named.length > 0 && { columns: named.join(',') }), ...(decimal && { decimal }) };
  return { format: 'table', tracer, axis, length, window, scale, dt: hasTimes ? null : (dt ?? 1), ...asked };
}

/** Gathers rows that are in order into frames. */
async function* framesOf(
  pages: AsyncIterable<Float64Array>,
  setup: Setup,
  reading: Reading,
  ending: { inOrder: boolean; cutShort: boolean },
): AsyncGenerator<NumberedSnapshot[]> {
  const { dt, length } = setup.params;
  const wrapped = (setup.extent ?? 0) <= PERIODS_IF_UNWRAPPED * (length ?? 0);
  const frame = new FrameRows(reading);
  let head = { number: NaN, time: -Infinity, line: 0 };
  const sizes = new Set<number>();
  let lastSize = Infinity;
  const take = (): NumberedSnapshot => {
    lastSize = frame.count;
    sizes.add(lastSize);
    return { ...head, positions: frame.take(false), wrapped, setup };
  };
  for await (const rows of pages) {
    const snapshots: NumberedSnapshot[] = [];
    for (let at = 0; at < rows.length; at += FIELDS) {
      const number = rows[at + Field.key];
      const line = rows[at + Field.line];
      const time = dt === null ? rows[at + Field.time] : number * dt;
      if (number === head.number ? time !== head.time : !(time > head.time)) {
        throw reading.fault(
          line,
          `frame ${number} is at time ${time}, but line ${head.line} has frame ${head.number} at time ${head.time}. ` +
            'To go by the frame numbers alone, give --columns frame=NAME and --dt',
        );
      }
      if (number !== head.number) {
        if (frame.count > 0) snapshots.push(take());
        head = { number, time, line };
      }
      const row = frame.add();
      frame.values[row + ID] = rows[at + Field.id];
      frame.values[row + X] = rows[at + Field.x];
      frame.values[row + Y] = rows[at + Field.y];
      frame.values[row + LINE] = line;
    }
    yield snapshots;
  }
  // A cut at the end of a line shows only on a ring, where every frame before has had all the particles.
  const isCut = ending.cutShort || (length !== null && sizes.size === 1);
  const dropsFrame = ending.inOrder && isCut && frame.count < lastSize;
  const loss = dropsFrame
    ? `its last frame, from line ${head.line}, was dropped`
    : `its last row was dropped${ending.inOrder ? '' : ', and whole tracks may be missing'}`;
  if (dropsFrame || ending.cutShort) reading.remark('last', () => `the table is cut short: ${loss}`);
  if (!dropsFrame) yield [take()];
}

/** A table's frames, a few at a time. `head` is the first of `blocks`. */
export async function* readTable(
  head: Block,
  blocks: AsyncIterable<Block>,
  reading: Reading,
): AsyncGenerator<Snapshot[]> {
  const layout = findLayout(head, reading);
  const parser = new RowParser(layout, reading);
  const survey = await surveyRows(rowsIn(blocks, parser), layout, reading);
  if (survey.rows === 0) throw reading.fault(undefined, 'it has a header, but no row with an id and a position');
  const setup = { params: paramsOf(survey, layout, reading), extent: survey.highest - survey.lowest };
  const frames = framesOf(rowsByFrame(survey, layout, reading), setup, reading, {
    inOrder: survey.inOrder,
    cutShort: parser.cutShort,
  });
  yield* layout.columns.frame ? markHoles(frames, reading) : frames;
}
