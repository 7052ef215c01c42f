// Finds a ring-shaped channel that was not declared, or whose centre was given wrongly.

import { nearestImage } from '../../../../events/frames.js';
import { roughly } from '../../messages.js';
import type { RecordingSetup } from '../../snapshot.js';
import { fitCircle, type Point, SecondMoments } from './shapes.js';
import { steadyChange, type TracerPath } from './tracer-path.js';

/** Any three particles lie on a circle, so it takes this many to show one by themselves. */
const PARTICLES_FOR_A_CIRCLE = 5;
/** The tracer must go this far round, in radians. */
const SMALLEST_TURN = 1;
/** A ring is no wider than this share of its radius. */
const WIDEST_RING = 0.25;
/** A circle must fit the positions this many times better than the best line. */
const BETTER_THAN_A_LINE = 3;
/** Another centre must fit the positions this many times better than the one given. */
const BETTER_THAN_GIVEN = 2;
/** A centre that is off by less than this share of the radius is good enough. */
const CENTRE_TOLERANCE = 0.05;

export function undeclaredRing(path: TracerPath, { params }: RecordingSetup): string | undefined {
  const points = path.points();
  const circle = fitCircle(points);
  if (!circle || params.axis === 'z') return undefined;
  const { centre, radius, width } = circle;
  const bearings = path.samples.map(({ tracer: [x, y] }) => Math.atan2(y - centre[1], x - centre[0]));
  for (let at = 1; at < bearings.length; at++)
    bearings[at] = bearings[at - 1] + nearestImage(bearings[at] - bearings[at - 1], 2 * Math.PI);
  const turn = Math.abs(
    path.hasParticles(PARTICLES_FOR_A_CIRCLE) ? Math.max(...bearings) - Math.min(...bearings) : steadyChange(bearings),
  );
  const moments = new SecondMoments([points]);
  if (
    turn < SMALLEST_TURN ||
    width > WIDEST_RING * radius ||
    width > moments.widthAcross(moments.direction()) / BETTER_THAN_A_LINE
  )
    return undefined;
  const angle = -((params.angle ?? 0) * Math.PI) / 180;
  const [x, y] = params.axis === 'y' ? [centre[1], centre[0]] : centre;
  const inFile = [x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle)];
  return `the tracer goes round a circle of radius ${roughly(radius)}, but only its ${params.axis} is measured: for a ring-shaped channel, give --ring ${centreText(inFile, radius)}`;
}

export function wrongCentre(
  path: TracerPath,
  { params: { ring = [0, 0], length } }: RecordingSetup,
): string | undefined {
  const radius = (length as number) / (2 * Math.PI);
  const inFile = ([arc, out]: Point): Point => [
    ring[0] + (radius + out) * Math.cos(arc / radius),
    ring[1] + (radius + out) * Math.sin(arc / radius),
  ];
  const points = path.points();
  const circle = fitCircle(points.map(inFile));
  if (!circle || circle.width > new SecondMoments([points]).widthAcross(0) / BETTER_THAN_GIVEN) return undefined;
  if (Math.hypot(circle.centre[0] - ring[0], circle.centre[1] - ring[1]) < CENTRE_TOLERANCE * circle.radius)
    return undefined;
  return `the positions lie round another centre than the one given: after scaling, it is --ring ${centreText(circle.centre, circle.radius)}`;
}

/** A centre, to a thousandth of the radius. */
function centreText(centre: number[], radius: number): string {
  const decimals = Math.min(20, Math.max(0, 2 - Math.floor(Math.log10(radius))));
  return centre.map((part) => Number(part.toFixed(decimals))).join(',');
}
