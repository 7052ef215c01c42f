import * as z from 'zod';
import { InputError } from '../errors.js';
import type { Model } from './declaration.js';
import { declaredTimes } from './kinetics/time-scales.js';
import { attemptsOf, checkLattice, latticeWarnings, MAX_RATE, MAX_SITES } from './lattice/checks.js';
import { asLattice, type Lattice, type Ssep1dParams, type Ssep2dParams } from './lattice/description.js';
import { initialField, parseInitial } from './lattice/initial.js';
import { numberFrom, oneOf, parseFields, refuse, wholeNumber, withoutEffect, withoutImplied } from './parameters.js';
import { parseTracers, tracersField } from './tracers.js';

export * from './lattice/description.js';
export { type StartRegion, startRegions, tracerSites } from './lattice/initial.js';

const rate = (meaning: string): z.ZodNumber => numberFrom(0, MAX_RATE, meaning);

const length = wholeNumber(2, MAX_SITES, 'sites along the channel, which is periodic');
const width = wholeNumber(1, MAX_SITES / 2, 'sites across the channel');
const particles = wholeNumber(0, MAX_SITES, 'bath particles, at most the sites that the tracers leave');
const p = rate("the tracer's hop rate towards +x");
const q = rate("the tracer's hop rate towards −x");
const pSwap = rate('the rate of a swap towards +x (default: epsilon × p)').optional();
const qSwap = rate('the rate of a swap towards −x (default: epsilon × q)').optional();
const sideRate = rate("the tracer's hop rate towards each of +y and −y (default: 0)").optional();
const tracerRow = wholeNumber(
  1,
  MAX_SITES / 2,
  "the tracer's row, from 1 to the width (default: the middle)",
).optional();

const anyTracer = { x: wholeNumber(0, MAX_SITES, 'its column').optional(), p: p.optional(), q: q.optional() };
const ringTracer = z.object({ ...anyTracer, pSwap, qSwap });
const channelTracer = z.object({ ...anyTracer, sideRate, tracerRow });

const ringSchema = z.object({
  length: length.default(500),
  particles: particles.default(99),
  p: p.default(1.3),
  q: q.default(0.7),
  epsilon: rate('the tracer swaps with a neighbour at rate epsilon × p or q').default(0.1),
  pSwap,
  qSwap,
  swapDistance: wholeNumber(1, 2, 'with 2, swaps are across a hole (default: 1)').optional(),
  tracers: tracersField(ringTracer).optional(),
  initial: initialField.optional(),
});

const channelSchema = z.object({
  length: length.default(81),
  width: width.default(5),
  particles: particles.default(150),
  p: p.default(1.5),
  q: q.default(0.5),
  tracerRow,
  sideRate,
  sides: oneOf(['walls', 'periodic'], 'for the bath and the tracers alike (default: walls)').optional(),
  epsilon: rate('the tracer swaps with a neighbour at epsilon × its hop rate (default: 0)').optional(),
  tracers: tracersField(channelTracer).optional(),
  initial: initialField.optional(),
  probeColumn: wholeNumber(-MAX_SITES, MAX_SITES, 'adds the pressure site above this tracer-frame column').optional(),
  lambda: rate('the entry rate of the pressure site (default with a probe column: 1)').optional(),
});

const RING_IMPLIED = { swapDistance: 1, tracers: 1, initial: 'uniform' };
const CHANNEL_IMPLIED = { sideRate: 0, sides: 'walls', epsilon: 0, tracers: 1, initial: 'uniform' };

export const ownLatticeFields = z
  .object({ length, width: width.optional() })
  .refine(({ length, width = 1 }) => length * width <= MAX_SITES, {
    path: ['length'],
    error: `at most ${MAX_SITES} sites with the width`,
  });

/** Of a user's parameters, only the length and the width mean anything here. */
export function ownLattice(
  { length, width = 1 }: { length: number; width?: number },
  { x, y }: { x: Int32Array; y: Int32Array },
  count: number,
): Lattice {
  const tracers = Array.from({ length: count }, (_, id) => ({ x: x[id], tracerRow: y[id] }));
  const rules = { p: 1, q: 1, epsilon: 1, tracerRow: 1 };
  return { ...asLattice({ length, width, particles: y.length - count, ...rules, tracers }), ownRules: true };
}

/** If `initial` lists the sites and `particles` is not given, their number is the number of particles. */
function parseStart(input: unknown, given: { particles: number; initial?: unknown; width?: number }) {
  const initial = parseInitial(given.initial, given.width);
  const counted = typeof initial === 'object' && 'x' in initial && (input as typeof given).particles === undefined;
  return { initial, particles: counted ? initial.x.length : given.particles };
}

function checked<Params extends Ssep1dParams | Ssep2dParams>(params: Params): Params {
  checkLattice(asLattice(params));
  return params;
}

function parseRing(input: unknown): Ssep1dParams {
  const given = parseFields('ssep1d', ringSchema, input);
  const tracers = parseTracers(ringTracer, given.tracers);
  return checked(withoutImplied({ ...given, tracers, ...parseStart(input, given) }, RING_IMPLIED));
}

function parseChannel(input: unknown): Ssep2dParams {
  const { probeColumn, lambda, ...given } = parseFields('ssep2d', channelSchema, input);
  const { length, width, particles, p, q, tracerRow = Math.ceil(width / 2), ...others } = given;
  if (tracerRow > width) refuse('tracerRow', `a whole number from 1 to the width, ${width}`, tracerRow);
  if (probeColumn === undefined && lambda !== undefined)
    throw new InputError('lambda is the entry rate of the pressure site: set probeColumn too');
  const params = {
    ...{ length, width, particles, p, q, tracerRow, ...others },
    tracers: parseTracers(channelTracer, given.tracers),
    ...parseStart(input, given),
    ...(probeColumn !== undefined && { probeColumn, lambda: lambda ?? 1 }),
  };
  return checked(withoutImplied(params, CHANNEL_IMPLIED));
}

function attemptRate({ width, particles, tracers }: Lattice): number {
  return tracers.reduce((sum, tracer) => sum + attemptsOf(tracer), 1 + (width > 1 ? 4 : 2) * particles);
}

/** The usual measurements that need several tracers, side hops or a pressure site. */
function extraMeasurements({ tracers, probeColumn }: Lattice): string[] {
  return [
    ...(tracers.length > 1 ? ['velocities', 'gap'] : []),
    ...(tracers[0].sideRate > 0 ? ['rowShare'] : []),
    ...(probeColumn === undefined ? [] : ['wallDensity']),
  ];
}

function unused(params: Ssep1dParams | Ssep2dParams): string[] {
  const rates = ['p', 'q', 'epsilon', 'pSwap', 'qSwap', 'swapDistance', 'sideRate', 'tracerRow'];
  const names = withoutEffect(params, rates, (given) => {
    const { tracers, swapDistance } = asLattice(given);
    return [tracers, swapDistance];
  });
  return asLattice(params).width > 1 ? names : [...names, 'sides'];
}

const onLattice = {
  units: { length: 'sites', cell: 'site', time: 'time', clock: '1 / bath hop rate', rate: 'bath hop rate' },
  lattice: asLattice,
  unused,
  warnings: (params, transient = false) => (transient ? [] : latticeWarnings(asLattice(params))),
  ...declaredTimes(asLattice),
  cost: (params) => attemptRate(asLattice(params)),
  setUp(params) {
    const { length, width, sides, particles, initial, probeColumn, lambda, tracers } = asLattice(params);
    const places = { tracers: tracers.map(({ x }) => x), tracerRow: tracers.map(({ row }) => row) };
    return { length, width, sides, particles, initial, probeColumn, ...places, 'whether lambda is 0': lambda === 0 };
  },
} satisfies Partial<Model<Ssep1dParams | Ssep2dParams>>;

export const ssep1dModel: Model<Ssep1dParams> = {
  ...onLattice,
  title: 'A driven tracer on a ring',
  summary: 'exclusion process on a ring, where the tracer can swap with its neighbours',
  schema: ringSchema,
  implied: RING_IMPLIED,
  parse: parseRing,
  usualMeasurements: (params) => [
    ...['velocity', 'diffusion', 'density', 'bathCurrent', 'totalCurrent'],
    ...extraMeasurements(asLattice(params)),
  ],
};

export const ssep2dModel: Model<Ssep2dParams> = {
  ...onLattice,
  title: 'A driven tracer in a lattice channel',
  summary: 'exclusion process in a two-dimensional channel',
  schema: channelSchema,
  implied: CHANNEL_IMPLIED,
  parse: parseChannel,
  usualMeasurements: (params) => ['velocity', 'diffusion', 'density', ...extraMeasurements(asLattice(params))],
};
