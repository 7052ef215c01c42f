// Each of the pooled pieces by itself, so that a bad one can be seen.

import { declarationOf } from '../../../models/index.js';
import { type PieceResult, timeInView } from '../../../models/trajectory.js';
import { formatEstimate, joinParts } from '../../format.js';
import { timeAxis } from '../../quantities/axes.js';
import type { ReportInput } from '../../quantities/report-input.js';
import { type Cell, valueCell } from '../../tables/table.js';
import type { Block } from '../blocks.js';
import type { Figure, Series } from '../figure/types.js';
import { evenSubset } from './curves.js';

/** Up to `all` tracks each get a colour and a name. Of more, only the few outliers do. */
const NAMED = { all: 6, outliers: 3 };
const MOST_TRACKS = 200;
const MOST_ROWS = 50;

function meanVelocity(pieces: PieceResult[]): number {
  return pieces.reduce((sum, { velocity, duration }) => sum + (velocity.value * duration || 0), 0) / timeInView(pieces);
}

/** The pieces, starting with the one whose velocity is furthest from the mean for its duration. */
function byDeviation(pieces: PieceResult[]): PieceResult[] {
  const mean = meanVelocity(pieces);
  const deviation = ({ velocity, duration }: PieceResult): number =>
    Math.abs(velocity.value - mean) * Math.sqrt(duration) || 0;
  return pieces.toSorted((one, other) => deviation(other) - deviation(one));
}

const inOrder = (pieces: PieceResult[]): PieceResult[] => pieces.toSorted((one, other) => one.piece - other.piece);

function velocityFigure(pieces: PieceResult[], unit: string): Figure {
  const points = pieces.map(({ piece, velocity: { value, error } }) => ({ x: piece, value, error }));
  return {
    name: 'piece-velocities',
    title: 'The velocity of each piece',
    caption: 'Bars are ± one standard error from the piece alone. The pooled value weights each by its time in view.',
    x: { label: 'piece', whole: true, domain: [0.5, pieces[pieces.length - 1].piece + 0.5] },
    panels: [
      {
        y: { label: 'tracer velocity', unit },
        series: [{ role: 'simulation', label: 'measured', draw: 'points', points }],
        guides: [{ value: meanVelocity(pieces), label: 'pooled' }],
      },
    ],
  };
}

function trackFigure(result: ReportInput, pieces: PieceResult[], unit: string): Figure {
  const ranked = byDeviation(pieces);
  const named = ranked.slice(0, pieces.length > NAMED.all ? NAMED.outliers : undefined);
  const others = evenSubset(inOrder(ranked.slice(named.length)), MOST_TRACKS);
  const trackOf = ({ track, from }: PieceResult, group: string): Series => ({
    role: 'simulation',
    label: 'measured',
    group,
    draw: 'line',
    points: track.time.map((time, at) => ({
      x: time - from,
      value: track.x[at] - track.x[0],
    })),
  });
  const series = [
    ...others.map((piece) => trackOf(piece, 'the others')),
    ...inOrder(named).map((piece) => trackOf(piece, `piece ${piece.piece}`)),
  ];
  const notes = [
    others.length > 0 && `The ${named.length} that differ most from the pooled velocity are named.`,
    series.length < pieces.length && `${series.length} of the ${pieces.length} are drawn.`,
  ];
  return {
    name: 'tracks',
    title: "The tracer's track in each piece",
    caption: joinParts(notes) || undefined,
    x: timeAxis(result, 'time since the piece began'),
    panels: [{ y: { label: 'distance along the channel', unit }, series }],
  };
}

/** The figures and the table of a result's pieces; none if it has none. */
export function pieceBlocks(result: ReportInput): Block[] {
  const { pieces = [] } = result;
  if (pieces.length === 0) return [];
  const { length, time } = declarationOf(result.model).units;
  const rowOf = ({ piece, recording, tracer, from, duration, velocity }: PieceResult): Cell[] => [
    String(piece),
    recording,
    String(tracer),
    valueCell(from),
    valueCell(duration),
    { numbers: formatEstimate(velocity) },
  ];
  const table = {
    columns: ['Piece', 'Recording', 'Tracer', 'From', 'Time in view', 'Velocity'],
    rows: inOrder(byDeviation(pieces).slice(0, MOST_ROWS)).map(rowOf),
    caption:
      pieces.length > MOST_ROWS
        ? `The ${MOST_ROWS} of ${pieces.length} that differ most from the pooled velocity.`
        : undefined,
  };
  return [
    { figure: velocityFigure(pieces, `${length} / ${time}`) },
    { figure: trackFigure(result, pieces, length) },
    { table },
  ];
}
