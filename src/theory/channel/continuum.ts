import * as z from 'zod';
import { InputError } from '../../errors.js';
import type { Lattice } from '../../models/lattice.js';
import { numberAbove, numberFrom, parseFields, refuse } from '../../models/parameters.js';
import { meanDensity, type Solution } from '../lattice/solution.js';
import { toThreeDigits, Unsolved } from '../method.js';
import { dipoleOf, rangeWarnings } from './mean-field.js';

/** An endless strip with a dipole at the tracer, the origin. */
export interface Strip {
  /** The distance between the walls. */
  width: number;
  /** A₊ of equation (5). The drift is V = A₊ − A₋, and the diffusivity along x is K = (A₊ + A₋)/2. */
  aPlus: number;
  /** A₋ of equation (5). */
  aMinus: number;
  /** The paper's d = A₊ρ₊ − A₋ρ₋, or the `farDipole` that matches a lattice. */
  dipole: number;
  /** How far above the centre line the tracer is. Default: 0. */
  offset?: number;
}

const stripSchema = z.object({
  width: numberAbove(0, 1e7, 'the distance between the walls'),
  aPlus: numberAbove(0, 1e7, 'the rate towards −x'),
  aMinus: numberAbove(0, 1e7, 'the rate towards +x'),
  dipole: numberFrom(-1e7, 1e7, 'the dipole strength'),
  offset: numberFrom(-1e7, 1e7, "the tracer's height above the centre line").default(0),
});

/** e to the minus this is below round-off. */
const NEGLIGIBLE = 40;

/** 1/b of equation (12) for a strip of twice the width: how many of its modes the drift dominates. */
function driftModes({ width, aPlus, aMinus }: Strip): number {
  return (Math.abs(aPlus - aMinus) * 2 * width) / (4 * Math.PI * Math.sqrt((aPlus + aMinus) / 2));
}

/** The braces of equation (12). Mode m falls as exp(−m·`along`) without drift; `beta` is 1/b, so V = 0 is regular. */
function modeSum(along: number, angle: number, beta: number): number {
  const [side, distance] = [Math.sign(along), Math.abs(along)];
  const term = (m: number): number => {
    const rate = Math.sqrt(beta * beta + m * m);
    return (side + beta / rate) * Math.exp(-distance * (rate + side * beta));
  };
  let sum = ((1 + side) / 2) * Math.exp(-2 * beta * distance);
  const needed = Math.sqrt((NEGLIGIBLE / distance) * (NEGLIGIBLE / distance + 2 * beta));
  if (distance * Math.max(1, beta) >= 1) {
    for (let m = 1; m <= needed; m++) sum += term(m) * Math.cos(m * angle);
    return sum;
  }
  // Near x = 0 the series converges slowly or not at all, so its two leading orders in 1/m are summed in closed form.
  const drift = Math.exp(-beta * along);
  const second = beta * (1 - (beta * along) / 2);
  const [ratio, gap, sine] = [Math.exp(-distance), -Math.expm1(-distance), Math.sin(angle / 2)];
  const chord = gap * gap + 4 * ratio * sine * sine;
  sum += drift * ((side * ratio * (gap - 2 * sine * sine)) / chord - (second * Math.log(chord)) / 2);
  for (let m = 1; m <= Math.min(needed, 200 * beta + 4000); m++)
    sum += (term(m) - drift * (side + second / m) * Math.exp(-distance * m)) * Math.cos(m * angle);
  return sum;
}

function excessAt(strip: Required<Strip>, x: number, y: number): number {
  const { width, aPlus, aMinus, dipole, offset } = strip;
  const forward = aPlus >= aMinus ? 1 : -1;
  const diffusivity = (aPlus + aMinus) / 2;
  const along = (Math.PI * forward * x) / (width * Math.sqrt(diffusivity));
  const source = (height: number): number => modeSum(along, (Math.PI * height) / width, driftModes(strip));
  // The dipole and its image in a wall, each repeated with period 2 × width, pass no flux through either wall.
  return (forward * dipole * (source(y) + source(y + 2 * offset + width))) / (2 * width * diffusivity) + 0;
}

/**
 * The continuum field of the paper's equation (12): the density at (x, y), measured from the tracer, less the density
 * far away. It diverges at the tracer itself.
 *
 * @example continuumDensity({ width: 4, aPlus: 1.5, aMinus: 0.5, dipole: 1 }, 1, 0); // 0.139
 */
export function continuumDensity(strip: Strip, x: number, y: number): number {
  const parsed = parseFields('continuumDensity', stripSchema, strip);
  const { width, offset } = parsed;
  if (Math.abs(offset) >= width / 2) refuse('offset', `inside the strip, within ±${width / 2}`, offset);
  if (!Number.isFinite(x)) refuse('x', 'a finite number', x);
  if (!Number.isFinite(y) || Math.abs(y + offset) > width / 2)
    refuse('y', `inside the strip, from ${-width / 2 - offset} to ${width / 2 - offset}`, y);
  if (Math.hypot(x, y) < 1e-100) throw new InputError('the continuum density diverges at the tracer, x = y = 0');
  if (driftModes(parsed) > 1e5)
    refuse('width', `at most ${toThreeDigits((1e5 * width) / driftModes(parsed))} at this drift`, width);
  return excessAt(parsed, x, y);
}

/** The continuum field at the lattice's sites, with the dipole of these neighbour densities. */
export function continuumField(channel: Lattice, neighbours: number[]): Solution {
  const { length, width, tracerRow } = channel;
  const source = dipoleOf(channel, neighbours);
  const velocity = source.aPlus - source.aMinus;
  // The paper's d also counts the tracer's own empty site, which no far point sees.
  const farDipole = source.dipole + (velocity * (neighbours[0] + neighbours[1])) / 2;
  const strip = { ...source, width, offset: tracerRow - (width + 1) / 2, dipole: farDipole };
  const beta = driftModes(strip);
  const diffusivity = (source.aPlus + source.aMinus) / 2;
  const terms = width * (200 * beta + 4000 + 30 * width * Math.sqrt(diffusivity * (1 + beta) * length));
  if (terms > 1e8) throw new Unsolved('needs too many terms of its series for a channel of this width and drive');

  const density = new Float64Array(length * width).map((_, site) => {
    const [column, y] = [site % length, Math.floor(site / length) + 1 - tracerRow];
    if (column === 0 && y === 0) return 0;
    return meanDensity(channel) + excessAt(strip, column > length / 2 ? column - length : column, y);
  });
  const decayLength = diffusivity / Math.abs(velocity);
  const slowestMode = strip.offset === 0 ? 2 : 1;
  const wakeLength =
    (width * Math.sqrt(diffusivity) * (Math.hypot(beta, slowestMode) + beta)) / (Math.PI * slowestMode ** 2);
  const warnings = rangeWarnings(density);
  if (Math.abs(farDipole) > 1e-12 && decayLength > length / 10)
    warnings.push(
      `the decay length, ${toThreeDigits(decayLength)}, is not much shorter than the channel; use mean-field`,
    );
  return { velocity, density, extras: { ...source, farDipole, decayLength, wakeLength }, warnings };
}
