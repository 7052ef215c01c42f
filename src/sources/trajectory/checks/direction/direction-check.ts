// Says so if the tracer does not go along the channel as it was given.

import { nearestImage } from '../../../../events/frames.js';
import { axisAcross, thirdAxis } from '../../../../models/trajectory.js';
import { roughly } from '../../messages.js';
import type { RecordingSetup } from '../../snapshot.js';
import { undeclaredRing, wrongCentre } from './ring-check.js';
import { SecondMoments } from './shapes.js';
import { ACROSS, ALONG, BATH, SAMPLES_FOR_A_LINE, THIRD, type TracerPath } from './tracer-path.js';

/** Fewer samples than this show no direction. */
const FEWEST_SAMPLES = 9;
/** In degrees. A smaller tilt changes the velocity by under a thousandth. */
const SMALLEST_TILT = 2.5;
/** Any two particles lie on a line, so it takes this many to show one by themselves. */
const PARTICLES_FOR_A_LINE = 3;
/** A drift along another axis counts if it is this many times the tracer's range along the channel. */
const OTHER_DRIFT = 3;
/** Particles that spread this many times further along the channel than across it confirm the given axis. */
const CLOUD_ALONG = 2;
/** With no drift, the particles must spread this many times further across the channel than along it. */
const CLOUD_ACROSS = 5;
/** With no drift, the tracer's range across must also be this many times the particles' spread along the channel. */
const RANGE_ACROSS = 20;
/** A drift of this many times the particles' spread across the channel has left it. */
const OUT_OF_CHANNEL = 6;
/** How well points follow a direction: the most that their width about it may be, over that about the given axis. */
const FIT = { loose: 0.8, clear: 0.5, straight: 0.12 };
/** The tracer stands still if the bath drifts by this many times its range; by more, if it has a drift of its own. */
const BATH_DRIFT = { pastStill: 5, pastSlow: 50 };

const degrees = (radians: number): number => (radians * 180) / Math.PI;

/** What is wrong with the channel's direction, and the flag that mends it; undefined if nothing is. */
export function directionAdvice(path: TracerPath, setup: RecordingSetup): string | undefined {
  if (path.samples.length < FEWEST_SAMPLES) return undefined;
  if (setup.params.ring) return wrongCentre(path, setup);
  return undeclaredRing(path, setup) ?? wrongAxisOrAngle(path, setup) ?? movingCamera(path, setup);
}

/** Which other axis the tracer plainly goes along, if any. */
function otherAxis(path: TracerPath, { boxed }: RecordingSetup): number | undefined {
  const cloud = path.cloud();
  const [along, across] = [Math.PI / 2, 0].map((direction) => cloud?.widthAcross(direction) ?? NaN);
  const drifts = (axis: number): boolean => Math.abs(path.drift(axis)) > OTHER_DRIFT * path.range(ALONG);
  if (drifts(THIRD) && path.range(THIRD) > path.range(ACROSS)) return THIRD;
  // A slow tracer may well cross a long channel. One that wraps round shows no drift, but does cover the distance.
  const isAcross = drifts(ACROSS)
    ? boxed || !(along > CLOUD_ALONG * across)
    : path.range(ACROSS) > RANGE_ACROSS * along && across > CLOUD_ACROSS * along;
  return isAcross ? ACROSS : undefined;
}

/** The angle in degrees at which the channel lies to the one given, if the tracer shows one. */
function tiltOf(path: TracerPath, { boxed }: RecordingSetup): number | undefined {
  const cloud = path.cloud();
  const track = new SecondMoments([path.samples.map(({ travel }) => [travel[ALONG], travel[ACROSS]])]);
  const linesUp = (moments: SecondMoments, direction: number, factor: number): boolean =>
    moments.widthAcross(direction) < factor * moments.widthAcross(0);
  // The particles show the channel's direction better than one track, whose noise may hide a small tilt.
  const cloudDirection = cloud?.direction() ?? NaN;
  if (
    cloud &&
    !boxed &&
    path.hasParticles(PARTICLES_FOR_A_LINE) &&
    linesUp(cloud, cloudDirection, FIT.clear) &&
    linesUp(track, cloudDirection, FIT.loose)
  )
    return degrees(cloudDirection);
  const across = Math.abs(path.drift(ACROSS));
  const direction = track.direction();
  const leavesChannel =
    !cloud || across > OUT_OF_CHANNEL * cloud.widthAcross(0) || linesUp(cloud, direction, FIT.loose);
  const isStraight =
    path.samples.length >= SAMPLES_FOR_A_LINE && path.drift(ALONG) !== 0 && linesUp(track, direction, FIT.straight);
  return (across > 0 || isStraight) && leavesChannel ? degrees(direction) : undefined;
}

function wrongAxisOrAngle(path: TracerPath, setup: RecordingSetup): string | undefined {
  const { axis, angle } = setup.params;
  const [found, tilt = 0] = [otherAxis(path, setup), tiltOf(path, setup)];
  const canTurn = !setup.boxed && axis !== 'z' && found !== THIRD;
  const isSquare = Math.abs(nearestImage(tilt, 90)) < SMALLEST_TILT;
  if (found !== undefined && angle === undefined && (isSquare || !canTurn)) {
    const other = found === THIRD ? thirdAxis(axis) : axisAcross(axis);
    return `the tracer moves by ${roughly(path.range(found))} along ${other}, and by only ${roughly(path.range(ALONG))} along ${axis}, which is measured: if the channel runs along ${other}, give --axis ${other}`;
  }
  if (Math.abs(tilt) < SMALLEST_TILT) return undefined;
  const finding = `the tracer drifts at ${roughly(Math.abs(tilt))}° to the ${angle ? 'given direction' : `axis ${axis}`}, and only the part along that is measured`;
  if (!canTurn) return `${finding}: check --axis, or --angle if the channel is tilted`;
  const fromX = nearestImage(axis === 'y' ? 90 - tilt : (angle ?? 0) + tilt, 360);
  return `${finding}: if the channel is tilted, give --angle ${Number(fromX.toFixed(1))}${axis === 'y' ? ' in place of --axis' : ''}`;
}

function movingCamera(path: TracerPath, { params: { format, columns = '' } }: RecordingSetup): string | undefined {
  const bath = path.drift(BATH);
  if (!(Math.abs(bath) > (path.drift(ALONG) === 0 ? BATH_DRIFT.pastStill : BATH_DRIFT.pastSlow) * path.range(ALONG)))
    return undefined;
  const remedy = /(^|,)offset=/.test(columns)
    ? 'check the offset column, which is added to each position'
    : format === 'table'
      ? "if the camera follows the tracer, name the stage's position with --columns offset=NAME"
      : 'if the frame moves with the tracer, the velocity is not the one through the channel';
  return `the tracer stands still while the bath streams past it, by ${roughly(Math.abs(bath))}: ${remedy}`;
}
