// Watches where the tracer goes, to say so if that is not along the channel as it was given.

import { nearestImage } from '../../events/frames.js';
import { axisAcross, thirdAxis } from '../../models/trajectory.js';
import { type Reading, roughly } from './reading.js';
import { fitCircle, type Point, Scatter } from './shapes.js';
import type { Setup, Snapshot } from './snapshot.js';

/** When there are this many samples, every other one goes. */
const MOST_SAMPLES = 256;
const PARTICLES_SAMPLED = 16;
const BLOCKS = { fewest: 8, most: 16 };
/** A drift counts from this many standard errors. */
const SURE = 6;
/** A smaller tilt changes the velocity by under a thousandth. */
const SMALLEST_TILT = 2.5;
/** With fewer, a random walk may well look straight. */
const SAMPLES_FOR_A_LINE = 30;
/** Any two particles lie on a line, and any three on a circle. */
const [FOR_A_LINE, FOR_A_CIRCLE] = [3, 5];
const [ALONG, ACROSS, THIRD, BATH] = [0, 1, 2, 3];

interface Sample {
  /** How far the tracer has gone along each axis, and the bath along the channel. */
  travel: number[];
  tracer: Point;
  crowd: Point[];
}

const degrees = (radians: number): number => (radians * 180) / Math.PI;
const rangeOf = (values: number[]): number => Math.max(...values) - Math.min(...values);

export class Compass {
  private samples: Sample[] = [];
  private frames = 0;
  private spacing = 1;
  private readonly travel = [0, 0, 0, 0];
  private readonly lowest = [0, 0, 0, 0];
  private readonly highest = [0, 0, 0, 0];
  private readonly last = [NaN, NaN, NaN];

  /** The next frame does not follow from the last. */
  interrupt(): void {
    this.last.fill(NaN);
  }

  see({ positions: { x, y }, setup, bathStep = 0 }: Snapshot, row: number, z: number): void {
    const { travel, last } = this;
    const periods = setup.periodsAcross;
    if (!Number.isNaN(last[ALONG])) {
      travel[ALONG] += x[row] - last[ALONG];
      travel[ACROSS] += nearestImage(y[row] - last[ACROSS], periods?.[0] ?? null) || 0;
      travel[THIRD] += nearestImage(z - last[THIRD], periods?.[1] ?? null) || 0;
      travel[BATH] += bathStep;
      for (let kind = 0; kind < travel.length; kind++) {
        if (travel[kind] < this.lowest[kind]) this.lowest[kind] = travel[kind];
        if (travel[kind] > this.highest[kind]) this.highest[kind] = travel[kind];
      }
    }
    last[ALONG] = x[row];
    last[ACROSS] = y[row];
    last[THIRD] = z;
    if (this.frames++ % this.spacing > 0) return;
    const stride = Math.ceil(x.length / PARTICLES_SAMPLED);
    const crowd: Point[] = [];
    for (let at = this.samples.length % stride; at < x.length; at += stride) crowd.push([x[at], y[at]]);
    this.samples.push({ travel: [...travel], tracer: [x[row], y[row]], crowd });
    if (this.samples.length <= MOST_SAMPLES) return;
    this.samples = this.samples.filter((_, at) => at % 2 === 0);
    this.spacing *= 2;
  }

  finish(setup: Setup, reading: Reading): void {
    if (this.samples.length <= BLOCKS.fewest) return;
    const advice = setup.params.ring
      ? this.offCentre(setup)
      : (this.circling(setup) ?? this.astray(setup) ?? this.heldStill(setup));
    if (advice) reading.remarkOnAll('direction', advice);
  }

  private drift(kind: number): number {
    const change = steadyChange(this.samples.map(({ travel }) => travel[kind]));
    // The samples may be in step with a swing, and then show nothing but round-off.
    return Math.abs(change) > this.range(kind) / 4 ? change : 0;
  }

  private range(kind: number): number {
    return this.highest[kind] - this.lowest[kind];
  }

  /** Whether there are enough particles to show a shape by themselves. */
  private isCrowded(particles: number): boolean {
    return this.samples.some(({ crowd }) => crowd.length >= particles);
  }

  /** How the particles of a frame lie about their middle; undefined if the tracer is alone. */
  private crowdShape(): Scatter | undefined {
    const scatter = new Scatter(this.samples.map(({ crowd }) => crowd));
    return scatter.widthAcross(0) + scatter.widthAcross(Math.PI / 2) > 0 ? scatter : undefined;
  }

  private circling({ params }: Setup): string | undefined {
    const points = this.samples.flatMap(({ tracer, crowd }) => [tracer, ...crowd]);
    const circle = fitCircle(points);
    if (!circle || params.axis === 'z') return undefined;
    const { centre, radius, width } = circle;
    const bearings = this.samples.map(({ tracer: [x, y] }) => Math.atan2(y - centre[1], x - centre[0]));
    for (let at = 1; at < bearings.length; at++)
      bearings[at] = bearings[at - 1] + nearestImage(bearings[at] - bearings[at - 1], 2 * Math.PI);
    const turn = Math.abs(this.isCrowded(FOR_A_CIRCLE) ? rangeOf(bearings) : steadyChange(bearings));
    const scatter = new Scatter([points]);
    if (turn < 1 || width > radius / 4 || width > scatter.widthAcross(scatter.direction()) / 3) return undefined;
    const angle = -((params.angle ?? 0) * Math.PI) / 180;
    const [x, y] = params.axis === 'y' ? [centre[1], centre[0]] : centre;
    const inFile = [x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle)];
    return `the tracer goes round a circle of radius ${roughly(radius)}, but only its ${params.axis} is measured: for a ring-shaped channel, give --ring ${place(inFile, radius)}`;
  }

  private offCentre({ params: { ring = [0, 0], length } }: Setup): string | undefined {
    const radius = (length as number) / (2 * Math.PI);
    const inFile = ([arc, out]: Point): Point => [
      ring[0] + (radius + out) * Math.cos(arc / radius),
      ring[1] + (radius + out) * Math.sin(arc / radius),
    ];
    const points = this.samples.flatMap(({ tracer, crowd }) => [tracer, ...crowd]);
    const circle = fitCircle(points.map(inFile));
    if (!circle || circle.width > new Scatter([points]).widthAcross(0) / 2) return undefined;
    if (Math.hypot(circle.centre[0] - ring[0], circle.centre[1] - ring[1]) < 0.05 * circle.radius) return undefined;
    return `the positions lie round another centre than the one given: after scaling, it is --ring ${place(circle.centre, circle.radius)}`;
  }

  /** Which other axis the tracer plainly goes along, if any. */
  private otherAxis({ boxed }: Setup): number | undefined {
    const shape = this.crowdShape();
    const [along, across] = [Math.PI / 2, 0].map((direction) => shape?.widthAcross(direction) ?? NaN);
    const drifts = (kind: number): boolean => Math.abs(this.drift(kind)) > 3 * this.range(ALONG);
    if (drifts(THIRD) && this.range(THIRD) > this.range(ACROSS)) return THIRD;
    // A slow tracer may well cross a long channel. One that wraps round shows no drift, but does cover the distance.
    const isAcross = drifts(ACROSS)
      ? boxed || !(along > 2 * across)
      : this.range(ACROSS) > 20 * along && across > 5 * along;
    return isAcross ? ACROSS : undefined;
  }

  /** The angle in degrees at which the channel lies to the one given, if the tracer shows one. */
  private tilt({ boxed }: Setup): number | undefined {
    const shape = this.crowdShape();
    const path = new Scatter([this.samples.map(({ travel }) => [travel[ALONG], travel[ACROSS]])]);
    const linesUp = (scatter: Scatter, direction: number, factor: number): boolean =>
      scatter.widthAcross(direction) < factor * scatter.widthAcross(0);
    // The crowd shows the channel's direction better than one track, whose noise may hide a small tilt.
    const lie = shape?.direction() ?? NaN;
    if (shape && !boxed && this.isCrowded(FOR_A_LINE) && linesUp(shape, lie, 0.5) && linesUp(path, lie, 0.8))
      return degrees(lie);
    const across = Math.abs(this.drift(ACROSS));
    const direction = path.direction();
    const leavesChannel = !shape || across > 6 * shape.widthAcross(0) || linesUp(shape, direction, 0.8);
    const isStraight =
      this.samples.length >= SAMPLES_FOR_A_LINE && this.drift(ALONG) !== 0 && linesUp(path, direction, 0.12);
    return (across > 0 || isStraight) && leavesChannel ? degrees(direction) : undefined;
  }

  private astray(setup: Setup): string | undefined {
    const { axis, angle } = setup.params;
    const [kind, tilt = 0] = [this.otherAxis(setup), this.tilt(setup)];
    const canTurn = !setup.boxed && axis !== 'z' && kind !== THIRD;
    const isSquare = Math.abs(nearestImage(tilt, 90)) < SMALLEST_TILT;
    if (kind !== undefined && angle === undefined && (isSquare || !canTurn)) {
      const other = kind === THIRD ? thirdAxis(axis) : axisAcross(axis);
      return `the tracer moves by ${roughly(this.range(kind))} along ${other}, and by only ${roughly(this.range(ALONG))} along ${axis}, which is measured: if the channel runs along ${other}, give --axis ${other}`;
    }
    if (Math.abs(tilt) < SMALLEST_TILT) return undefined;
    const finding = `the tracer drifts at ${roughly(Math.abs(tilt))}° to the ${angle ? 'given direction' : `axis ${axis}`}, and only the part along that is measured`;
    if (!canTurn) return `${finding}: check --axis, or --angle if the channel is tilted`;
    const fromX = nearestImage(axis === 'y' ? 90 - tilt : (angle ?? 0) + tilt, 360);
    return `${finding}: if the channel is tilted, give --angle ${Number(fromX.toFixed(1))}${axis === 'y' ? ' in place of --axis' : ''}`;
  }

  private heldStill({ params: { format, columns = '' } }: Setup): string | undefined {
    const bath = this.drift(BATH);
    // A tracer with a drift of its own is only slow.
    if (!(Math.abs(bath) > (this.drift(ALONG) === 0 ? 5 : 50) * this.range(ALONG))) return undefined;
    const remedy = /(^|,)offset=/.test(columns)
      ? 'check the offset column, which is added to each position'
      : format === 'table'
        ? "if the camera follows the tracer, name the stage's position with --columns offset=NAME"
        : 'if the frame moves with the tracer, the velocity is not the one through the channel';
    return `the tracer stands still while the bath streams past it, by ${roughly(Math.abs(bath))}: ${remedy}`;
  }
}

/** How much a series changes in all if it does so steadily, and else 0. */
function steadyChange(series: number[]): number {
  const count = Math.min(BLOCKS.most, series.length - 1);
  const at = (block: number): number => series[Math.round((block * (series.length - 1)) / count)];
  const mean = (at(count) - at(0)) / count;
  let squares = 0;
  for (let block = 0; block < count; block++) squares += (at(block + 1) - at(block) - mean) ** 2;
  // In a few frames, one free flight looks like a drift.
  const sure = SURE * Math.max(1, SAMPLES_FOR_A_LINE / series.length);
  return Math.abs(mean) > sure * Math.sqrt(squares / (count * (count - 1))) ? mean * count : 0;
}

/** A centre, to a thousandth of the radius. */
function place(centre: number[], radius: number): string {
  const decimals = Math.min(20, Math.max(0, 2 - Math.floor(Math.log10(radius))));
  return centre.map((part) => Number(part.toFixed(decimals))).join(',');
}
