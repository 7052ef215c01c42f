import type { LetterKey } from '../../letter-keys.js';
import { FONT, GREY, INK } from '../../report/figure/text.js';
import type { Clip, Still } from '../messages.js';

const COLOURS = { bath: '#56a0d3', tracer: '#d55e00', companion: '#8e3b8a', floor: '#f5f7f9', lens: '#e3e9ef' };
const SIZES = {
  wall: 8,
  axis: 24,
  overview: 34,
  title: 24,
  margin: 24,
  leastPerUnit: 10,
  mostPerUnit: 30,
  leastLettered: 5,
};
const SITE_RADIUS = 0.42;

type Context = CanvasRenderingContext2D;

function nearest(distance: number, period: number | null): number {
  return period === null ? distance : distance - period * Math.round(distance / period);
}

/** The moment a `fraction` of the way from one still to the next. */
export function between(from: Still, to: Still, fraction: number, { period, periodAcross }: Clip): Still {
  const rows = new Map(to.ids.map((id, row) => [id, row]));
  const advance = nearest(to.origin - from.origin, period);
  // A particle that is gone from the next still stays where it is in the channel.
  const moved = (axis: 'x' | 'y', wrap: number | null, drift: number): number[] =>
    from[axis].map((place, row) => {
      const next = to[axis][rows.get(from.ids[row]) ?? -1] ?? place + drift;
      return place + fraction * nearest(next - place, wrap);
    });
  return {
    time: from.time + fraction * (to.time - from.time),
    origin: from.origin + fraction * advance,
    tracerY: from.tracerY + fraction * nearest(to.tracerY - from.tracerY, periodAcross),
    ids: from.ids,
    letters: from.letters,
    x: moved('x', period, -advance),
    y: moved('y', periodAcross, 0),
  };
}

/** The row of a still that stands for the tracer that the view follows. */
const FOLLOWED = -1;

function keyOf({ keys, companions }: Clip, { ids, letters }: Still, row: number): LetterKey {
  const own = keys?.find(({ letter }) => letter === letters?.[row + 1]);
  if (own) return own;
  if (row === FOLLOWED) return { letter: '', role: 'tracer', colour: COLOURS.tracer };
  if (companions.includes(ids[row])) return { letter: '', role: 'tracer', colour: COLOURS.companion };
  return { letter: '', role: 'bath', colour: COLOURS.bath };
}

function label(context: Context, text: string, x: number, y: number, align: CanvasTextAlign): void {
  context.fillStyle = INK;
  context.textAlign = align;
  context.fillText(text.replace('-', '−'), x, y);
}

/** An obstacle fills its site. A tracer shows its letter, where there is room. */
function drawParticle(
  context: Context,
  x: number,
  y: number,
  radius: number,
  { letter, role, colour }: LetterKey,
): void {
  const half = radius / SITE_RADIUS / 2 + 0.25;
  context.fillStyle = colour;
  context.beginPath();
  if (role === 'obstacle') context.rect(x - half, y - half, 2 * half, 2 * half);
  else context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
  if (role !== 'tracer' || radius < SIZES.leastLettered) return;
  Object.assign(context, { fillStyle: 'white', textAlign: 'center', font: `bold ${1.4 * radius}px ${FONT}` });
  context.fillText(letter, x, y + radius / 2);
}

/** A wall is hatched at fixed places of the laboratory, so it slides backwards as the tracer advances. */
function drawWall(context: Context, { reach }: Clip, origin: number, unit: number, y: number, outwards: number): void {
  context.strokeStyle = GREY;
  context.beginPath();
  for (let place = Math.floor(origin - reach) - 1; place <= origin + reach + 1; place++) {
    context.moveTo((place - origin) * unit, y);
    context.lineTo((place - origin) * unit + SIZES.wall, y + outwards * SIZES.wall);
  }
  context.stroke();
  context.fillStyle = INK;
  context.fillRect(-reach * unit, outwards < 0 ? y - 1.5 : y, 2 * reach * unit, 1.5);
}

/** The room above the channel, for its wall and the pressure site. */
function headroom({ probe }: Clip, unit: number): number {
  return probe === undefined ? SIZES.wall : Math.max(SIZES.wall, unit + 2);
}

/** The close view, with the origin at the tracer's x on its top edge. */
function drawClose(context: Context, clip: Clip, still: Still, unit: number): void {
  const { reach, edges, period, lattice } = clip;
  const height = (edges[1].y - edges[0].y) * unit;
  const down = (y: number): number => (edges[1].y - y) * unit;
  const radiusOf = (tracer: number): number => (lattice ? SITE_RADIUS : (clip.diameters?.[tracer] ?? 1) / 2);
  context.save();
  context.beginPath();
  context.rect(-reach * unit, -headroom(clip, unit), 2 * reach * unit, height + headroom(clip, unit) + SIZES.wall);
  context.clip();
  context.fillStyle = COLOURS.floor;
  context.fillRect(-reach * unit, 0, 2 * reach * unit, height);
  for (const [side, { y, wall }] of edges.entries())
    if (wall) drawWall(context, clip, still.origin, unit, down(y), side ? -1 : 1);
  if (clip.probe !== undefined) {
    const left = (nearest(clip.probe, period) - 0.5) * unit;
    context.fillStyle = INK;
    context.fillRect(left - 1.5, -unit - 1.5, unit + 3, unit);
    context.fillStyle = COLOURS.floor;
    context.fillRect(left, -unit, unit, unit + 1);
  }
  for (const [row, x] of still.x.entries()) {
    const radius = radiusOf(clip.companions.indexOf(still.ids[row]) + 1 || -1);
    // A particle at the period's edge shows on both sides.
    for (const image of period === null ? [x] : [x - period, x, x + period])
      if (Math.abs(image) < reach + radius)
        drawParticle(context, image * unit, down(still.y[row]), radius * unit, keyOf(clip, still, row));
  }
  drawParticle(context, 0, down(still.tracerY), radiusOf(0) * unit, keyOf(clip, still, FOLLOWED));
  context.restore();
  const step = reach > 20 ? 10 : reach > 8 ? 5 : 1;
  for (let x = -Math.floor(reach / step) * step; x <= reach; x += step)
    label(context, String(x), x * unit, height + SIZES.wall + 16, 'center');
}

/** The whole period, squeezed: a stroke for each particle. */
function drawOverview(context: Context, clip: Clip, still: Still, period: number, width: number): void {
  const { reach, edges } = clip;
  const unit = width / period;
  const thickness = Math.min(2, Math.max(1, 0.7 * unit));
  const stroke = (x: number, y: number, wide: number, colour: string): void => {
    const down = (edges[1].y - y) / (edges[1].y - edges[0].y);
    context.fillStyle = colour;
    context.fillRect(x * unit - wide / 2, Math.max(0, Math.min(1, down)) * (SIZES.overview - 14), wide, 14);
  };
  context.fillStyle = COLOURS.floor;
  context.fillRect(-width / 2, 0, width, SIZES.overview);
  context.fillStyle = COLOURS.lens;
  context.fillRect(-reach * unit, 0, 2 * reach * unit, SIZES.overview);
  const keys = still.x.map((_, row) => keyOf(clip, still, row));
  for (const shown of ['obstacle', 'bath', 'tracer'])
    for (const [row, { role, colour }] of keys.entries())
      if (role === shown)
        stroke(nearest(still.x[row], period), still.y[row], role === 'tracer' ? 3 : thickness, colour);
  stroke(0, still.tracerY, 3, keyOf(clip, still, FOLLOWED).colour);
  label(context, String(-period / 2), -width / 2, SIZES.overview + 16, 'left');
  label(
    context,
    `the whole channel${width > 420 ? '; the darker part is shown above' : ''}`,
    0,
    SIZES.overview + 16,
    'center',
  );
  label(context, String(period / 2), width / 2, SIZES.overview + 16, 'right');
}

/** Draws one moment of a clip, and gives the canvas the height that this needs. */
export function drawChannel(canvas: HTMLCanvasElement, filmed: Clip, still: Still): void {
  const { edges, period, whole } = filmed;
  const width = canvas.clientWidth;
  // A narrow screen shows less of the channel, not smaller particles.
  const reach = Math.min(filmed.reach, Math.floor((width - SIZES.margin) / (2 * SIZES.leastPerUnit)) + 0.5);
  const clip = { ...filmed, reach };
  const unit = Math.min(SIZES.mostPerUnit, (width - SIZES.margin) / (2 * reach));
  const close = (edges[1].y - edges[0].y) * unit + SIZES.wall + SIZES.axis;
  const top = SIZES.title + headroom(clip, unit);
  const overview = whole && period !== null && period > 2 * reach;
  const height = top + close + (overview ? SIZES.overview + SIZES.axis + 6 : 0);
  const pixels = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
  // Setting the size, even to the same, lays out the whole page again.
  if (canvas.width !== pixels.width || canvas.height !== pixels.height) Object.assign(canvas, pixels);
  const context = canvas.getContext('2d');
  if (!context) return;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width + 1, height + 1);
  context.font = `13px ${FONT}`;
  label(context, `${width > 420 ? 'Distance ahead of the tracer' : 'x'} (${clip.unit})`, SIZES.margin / 2, 14, 'left');
  const step = (clip.stills[1]?.time ?? Infinity) - clip.stills[0].time;
  const decimals = Math.min(9, Math.max(1, Math.round(-Math.log10(step))));
  label(context, `time ${still.time.toFixed(decimals)}`, width - SIZES.margin / 2, 14, 'right');
  context.translate(width / 2, top);
  drawClose(context, clip, still, unit);
  context.translate(0, close + 6);
  if (overview) drawOverview(context, clip, still, period, width - SIZES.margin);
}
