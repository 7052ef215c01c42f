import * as z from 'zod';
import { InputError } from '../errors.js';
import type { Model } from './declaration.js';
import { numberFrom, parseFields, refuse, wholeNumber } from './parameters.js';

const MAX_SITES = 4_000_000;
const MAX_RATE = 1e6;

const length = wholeNumber(2, MAX_SITES, 'sites along the channel, which is periodic');
const particles = wholeNumber(0, MAX_SITES, 'bath particles, at most one less than the sites');
const p = numberFrom(0, MAX_RATE, "the tracer's hop rate towards +x");
const q = numberFrom(0, MAX_RATE, "the tracer's hop rate towards −x");

const ringSchema = z.object({
  length: length.default(500),
  particles: particles.default(99),
  p: p.default(1.3),
  q: q.default(0.7),
  epsilon: numberFrom(0, MAX_RATE, 'the tracer swaps with a neighbour at rate epsilon × p or q').default(0.1),
});

const channelSchema = z.object({
  length: length.default(81),
  width: wholeNumber(1, MAX_SITES / 2, 'sites across the channel').default(5),
  particles: particles.default(150),
  p: p.default(1.5),
  q: q.default(0.5),
  tracerRow: wholeNumber(1, MAX_SITES / 2, "the tracer's row, from 1 to the width (default: the middle)").optional(),
  probeColumn: wholeNumber(-MAX_SITES, MAX_SITES, 'adds the pressure site above this tracer-frame column').optional(),
  lambda: numberFrom(0, MAX_RATE, 'the entry rate of the pressure site (default with a probe column: 1)').optional(),
});

/** The parameters of the ring with exchanges. */
export interface Ssep1dParams {
  /** Sites on the ring. */
  length: number;
  /** Bath particles; the tracer is not counted. */
  particles: number;
  /** The tracer's hop rate towards +x. */
  p: number;
  /** The tracer's hop rate towards −x. */
  q: number;
  /** The tracer swaps with a neighbour at rate εp or εq. */
  epsilon: number;
}

/** The parameters of the two-dimensional channel. */
export interface Ssep2dParams extends Omit<Ssep1dParams, 'epsilon'> {
  /** Rows across the channel. */
  width: number;
  /** The tracer's row, from 1 to `width`. */
  tracerRow: number;
  /** The tracer-frame column above which the pressure site sits. Without it there is no such site. */
  probeColumn?: number;
  /** The entry rate of the pressure site; present exactly when `probeColumn` is. */
  lambda?: number;
}

/** Both lattice models as one: the ring is a channel of width 1 that allows exchanges. */
export interface Lattice extends Ssep2dParams {
  epsilon: number;
  /** The rules are a user's own, and the rates here say only that any move may happen. */
  ownRules?: boolean;
}

export const ownLatticeFields = z
  .object({ length, width: channelSchema.shape.width.unwrap().optional() })
  .refine(({ length, width = 1 }) => length * width <= MAX_SITES, {
    path: ['length'],
    error: `at most ${MAX_SITES} sites with the width`,
  });

/** Of a user's parameters, only the length and the width mean anything here. */
export function ownLattice(
  { length, width = 1 }: { length: number; width?: number },
  { y }: { y: Int32Array },
): Lattice {
  return { length, width, particles: y.length - 1, tracerRow: y[0], p: 1, q: 1, epsilon: 1, ownRules: true };
}

export function asLattice(params: Ssep1dParams | Ssep2dParams): Lattice {
  return { width: 1, tracerRow: 1, epsilon: 0, ...params };
}

/** A column as profiles name it, in (−length/2, length/2]. */
export function signedColumn(column: number, length: number): number {
  const wrapped = ((column % length) + length) % length;
  return wrapped > length / 2 ? wrapped - length : wrapped;
}

function checkRoom(sites: number, particles: number): void {
  if (sites > MAX_SITES) refuse('length × width', `at most ${MAX_SITES} sites`, sites);
  if (particles >= sites)
    refuse(
      'particles',
      `at most ${sites - 1}, as the tracer takes one of the ${sites} sites (set particles whenever you shrink the lattice)`,
      particles,
    );
}

function parseChannel(input: unknown): Ssep2dParams {
  const { probeColumn, lambda, ...given } = parseFields('ssep2d', channelSchema, input);
  const { length, width, tracerRow = Math.ceil(width / 2) } = given;
  checkRoom(length * width, given.particles);
  if (tracerRow > width) refuse('tracerRow', `a whole number from 1 to the width, ${width}`, tracerRow);
  if (probeColumn === undefined) {
    if (lambda !== undefined)
      throw new InputError('lambda is the entry rate of the pressure site: set probeColumn too');
    return { ...given, tracerRow };
  }
  if (Math.abs(probeColumn) >= length)
    refuse('probeColumn', `a whole number from ${1 - length} to ${length - 1}`, probeColumn);
  if (probeColumn === 0 && tracerRow === width) {
    throw new InputError(
      'probeColumn 0 cannot be reached: the tracer is on the top row, right under the pressure site',
    );
  }
  return { ...given, tracerRow, probeColumn, lambda: lambda ?? 1 };
}

/** Diffusion over the distance at which the bath gets past the tracer: the whole ring, in single file. */
function relaxationTime({ length, width, particles, p, q, epsilon }: Lattice): number {
  if (particles === 0 || particles === length * width - 1 || epsilon === 1) return 0;
  const passingLength = width > 1 ? 2 * width : 2 / (Math.min(1, epsilon) * (p + q));
  return Math.max(Math.min(length, passingLength), width) ** 2 / Math.PI ** 2;
}

function densityOf({ length, width, particles }: Lattice): number {
  return particles / (length * width - 1);
}

/** Roughly, the tracer's velocity through the bath for each unit of p − q. */
function mobilityOf(lattice: Lattice): number {
  const [density, { width, epsilon }] = [densityOf(lattice), lattice];
  return width > 1 ? (1 - density) / 2 : epsilon / (density + epsilon * (1 - density));
}

function longestWaveTime(lattice: Lattice): number {
  return densityOf(lattice) % 1 === 0 ? 0 : (lattice.length / (2 * Math.PI)) ** 2;
}

/** A fluctuation of the density lasts until it has spread round the ring, or until the tracer has left it behind. */
function mixingTime(lattice: Lattice): number {
  const [mobility, { p, q }] = [mobilityOf(lattice), lattice];
  return Math.min(longestWaveTime(lattice), (2 + (p + q) * mobility) / (mobility * (p - q)) ** 2 || 0);
}

function memoryTime(lattice: Lattice): number {
  const { length, p, q, epsilon } = lattice;
  const lap = length / Math.abs(mobilityOf(lattice) * (p - q)) || 0;
  return epsilon === 1 ? 0 : Math.max(relaxationTime(lattice), Math.min(longestWaveTime(lattice), lap));
}

function attemptRate({ width, particles, p, q, epsilon }: Lattice): number {
  return 1 + (width > 1 ? 4 : 2) * particles + (p + q) * Math.max(1, epsilon);
}

const onLattice = {
  units: { length: 'sites', cell: 'site', time: 'time', clock: '1 / bath hop rate', rate: 'bath hop rate' },
  lattice: asLattice,
  warnings: (): string[] => [],
  relaxationTime: (params) => relaxationTime(asLattice(params)),
  mixingTime: (params) => mixingTime(asLattice(params)),
  memoryTime: (params) => memoryTime(asLattice(params)),
  cost: (params) => attemptRate(asLattice(params)),
} satisfies Partial<Model<Ssep1dParams | Ssep2dParams>>;

export const ssep1dModel: Model<Ssep1dParams> = {
  ...onLattice,
  title: 'A driven tracer on a ring',
  summary: 'exclusion process on a ring, where the tracer can swap with its neighbours',
  schema: ringSchema,
  parse(input: unknown): Ssep1dParams {
    const params = parseFields('ssep1d', ringSchema, input);
    checkRoom(params.length, params.particles);
    const swapRate = params.epsilon * Math.max(params.p, params.q);
    if (swapRate > MAX_RATE) refuse('epsilon × max(p, q)', `at most ${MAX_RATE}`, swapRate);
    return params;
  },
  usualMeasurements: () => ['velocity', 'diffusion', 'density', 'bathCurrent', 'totalCurrent'],
};

export const ssep2dModel: Model<Ssep2dParams> = {
  ...onLattice,
  title: 'A driven tracer in a lattice channel',
  summary: 'exclusion process in a two-dimensional channel',
  schema: channelSchema,
  parse: parseChannel,
  usualMeasurements: ({ probeColumn }) => [
    'velocity',
    'diffusion',
    'density',
    ...(probeColumn === undefined ? [] : ['wallDensity']),
  ],
};
