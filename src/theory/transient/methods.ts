import { timeScalesOf } from '../../models/kinetics/time-scales.js';
import { freeSites, type Lattice } from '../../models/lattice.js';
import { ringSizeWarnings } from '../../models/times.js';
import { exactly } from '../../statistics/estimate.js';
import { countUpTo } from '../exact/count.js';
import { chainOf, exactSolution } from '../exact/solution.js';
import { startKind } from '../lattice/initial.js';
import { profileLetters, profileOf } from '../lattice/measurements.js';
import { changesRows, type Instant, meanDensity } from '../lattice/solution.js';
import { isSingleFile, needsFewConfigurations, needsOneTracer } from '../lattice/solver.js';
import {
  type Method,
  type MethodCatalogue,
  type MethodResult,
  type MethodSettings,
  toThreeDigits,
  Unsolved,
} from '../method.js';
import { exactCost, exactInstants, TOO_LONG } from './moments.js';
import { denseFile, rootLaws, settlingTime, startingDensities, staysTogether } from './single-file.js';

type TransientSettings = MethodSettings & { times: number[] };

interface TransientSolver extends Pick<Method<Lattice>, 'name' | 'summary' | 'exact'> {
  obstacle(lattice: Lattice, times: number[]): string | undefined;
  cost?(lattice: Lattice, times: number[], quick?: boolean): number;
  solve(lattice: Lattice, settings: TransientSettings): { instants: Instant[]; warnings: string[] };
}

/** The exact method refuses a system whose estimated cost is above this. */
const MAX_MILLISECONDS = 30_000;
const MAX_PROFILE_ROWS = 200_000;

/** When the bath has felt the size of the ring. */
const ringTime = ({ length }: Lattice): number => (length / (2 * Math.PI)) ** 2;

/** A closed form at those of the times for which it holds. */
function closedFormBetween(
  from: number,
  to: number,
  times: number[],
  instant: (time: number) => Instant,
  caveat: string,
): ReturnType<TransientSolver['solve']> {
  const held = times.filter((time) => time >= from && time <= to);
  const range = `holds only from time ${toThreeDigits(from)} to ${toThreeDigits(to)}`;
  if (held.length === 0) throw new Unsolved(from > to ? 'holds at no time on a lattice this short' : range);
  return {
    instants: held.map(instant),
    warnings: [caveat, ...(held.length < times.length ? [`the closed form ${range}`] : [])],
  };
}

const exact: TransientSolver = {
  name: 'exact',
  summary: 'the master equation, from any start',
  exact: true,
  // A user's lattice must be listed before its cost is known, which `solve` does anyway.
  obstacle: (lattice, times) =>
    needsFewConfigurations(lattice) ??
    (!lattice.ownRules && exactCost(lattice, times, countUpTo(lattice, 0)) > MAX_MILLISECONDS ? TOO_LONG : undefined),
  cost: (lattice, times, quick) => exactCost(lattice, times, countUpTo(lattice, quick ? 5000 : 25_000)),
  solve(lattice, { times, quick }) {
    const chain = chainOf(lattice);
    if (lattice.ownRules && exactCost(lattice, times, chain.size) > MAX_MILLISECONDS) throw new Unsolved(TOO_LONG);
    return { instants: exactInstants(chain, times, quick ? 2e3 : 2 * MAX_MILLISECONDS, !!lattice.table), warnings: [] };
  },
};

const free: TransientSolver = {
  name: 'free',
  summary: 'a tracer that the bath does not hinder',
  exact: true,
  obstacle({ particles, swapDistance, tracers: [{ p, q, pSwap, qSwap }, ...others] }) {
    const isFree = others.length === 0 && (particles === 0 || (swapDistance === 1 && p === pSwap && q === qSwap));
    return isFree ? undefined : 'needs one tracer, and no bath or epsilon = 1';
  },
  solve: ({ tracers: [{ p, q }] }, { times }) => ({
    instants: times.map((time) => ({ time, cumulants: [p - q, p + q, p - q, p + q].map((rate) => rate * time) })),
    warnings: [],
  }),
};

const singleFile: TransientSolver = {
  name: 'single-file',
  summary: 'the laws in √t of single file, at long times',
  exact: false,
  obstacle(ring) {
    const start = startKind(ring);
    if (!isSingleFile(ring)) return 'needs single file without exchanges';
    if (start === 'given') return 'needs a uniform start, an even one or a step';
    if (!startingDensities(ring).every((density) => density > 0 && density < 1))
      return 'needs both particles and holes on either side';
    if (ring.tracers.some(({ p, q }) => p + q === 0)) return 'needs a tracer that moves';
    return ring.tracers.length === 1 || (start === 'uniform' && staysTogether(ring))
      ? undefined
      : 'needs tracers that start side by side in a uniform bath, and stay together';
  },
  solve(ring, { times }) {
    const withProfiles = ring.length * times.length <= MAX_PROFILE_ROWS;
    const caveat = 'the laws in √t are for long times, and up to 20% off at the earliest time at which they are given';
    return closedFormBetween(
      settlingTime(ring),
      ringTime(ring),
      times,
      (time) => rootLaws(ring, time, withProfiles),
      caveat,
    );
  },
};

function needsDenseBath(lattice: Lattice): string | undefined {
  if (meanDensity(lattice) < 0.9 || lattice.particles === freeSites(lattice))
    return 'needs some holes, on at most a tenth of the sites';
  return startKind(lattice) === 'uniform' ? undefined : 'needs a uniform start';
}

const firstOrder = (lattice: Lattice): string =>
  `the closed form is of first order in the density of holes, ${toThreeDigits(1 - meanDensity(lattice))}`;

const dense: TransientSolver = {
  name: 'dense-file',
  summary: 'single file with few holes, from time 0',
  exact: false,
  obstacle(ring) {
    const { p, q } = ring.tracers[0];
    if (!isSingleFile(ring) || Math.abs(p + q - 2) > 1e-12) return 'needs single file without exchanges, and p + q = 2';
    return needsOneTracer(ring) ?? needsDenseBath(ring);
  },
  solve: (ring, { times }) =>
    closedFormBetween(0, ringTime(ring), times, (time) => denseFile(ring, time), firstOrder(ring)),
};

const withOneHole = (strip: Lattice): Lattice => ({ ...strip, particles: freeSites(strip) - 1 });

const denseStrip: TransientSolver = {
  name: 'dense-strip',
  summary: 'a driven tracer in a channel with few holes, where the variance grows as t^(3/2)',
  exact: false,
  obstacle(strip) {
    const [tracer] = strip.tracers;
    if (strip.width === 1 || strip.probeColumn !== undefined) return 'needs a width above 1, and no pressure site';
    if (tracer.p === tracer.q || tracer.pSwap + tracer.qSwap > 0) return 'needs a driven tracer without exchanges';
    if (strip.sides === 'walls' && changesRows(tracer)) return 'needs periodic sides if the tracer changes rows';
    return needsOneTracer(strip) ?? needsDenseBath(strip) ?? needsFewConfigurations(withOneHole(strip));
  },
  cost: (strip) => 0.02 * freeSites(strip),
  solve(strip, { times }) {
    const [sites, holes] = [freeSites(strip), 1 - meanDensity(strip)];
    const alpha = sites * exactSolution(withOneHole(strip), false).velocity;
    function instant(time: number): Instant {
      const returns = (4 * alpha ** 2 * Math.sqrt(time / Math.PI)) / (3 * strip.width);
      const variance = holes * time * (returns - (alpha ** 2 * time * (1 - holes)) / sites);
      // A term linear in t is left out, so the variance is given only once the holes' returns outweigh it.
      return { time, cumulants: [alpha * holes * time, ...(returns > 2 ? [variance] : [])] };
    }
    const until = Math.min(ringTime(strip), 0.1 / (alpha * holes) ** 2);
    const caveat = `${firstOrder(strip)}, and can be 15% off at either end of its times`;
    return closedFormBetween(10 * strip.width ** 2, until, times, instant, caveat);
  },
};

function measurementsOf(lattice: Lattice, instants: Instant[], hasRows: boolean): MethodResult['measurements'] {
  const cumulants = instants.flatMap(({ time, cumulants }) =>
    cumulants.map((value, index) => ({ time, order: index + 1, ...exactly(value + 0) })),
  );
  const rowsOf = (valuesAt: (instant: Instant) => Float64Array | undefined): object[] =>
    instants.flatMap((instant) => {
      const values = valuesAt(instant);
      return values ? profileOf(lattice, values, hasRows).map((bin) => ({ time: instant.time, ...bin })) : [];
    });
  const profiles = (['density', 'displacementDensity'] as const).map((name) => [
    name,
    rowsOf((instant) => instant[name]),
  ]);
  const measurements = { cumulants, ...Object.fromEntries(profiles.filter(([, rows]) => rows.length > 0)) };
  const { table } = lattice;
  if (!table || !instants[0].letterDensities) return measurements;
  const byLetter = profileLetters(table).map((letter) => [
    table.letters[letter],
    rowsOf(({ letterDensities }) => letterDensities?.get(letter)),
  ]);
  return { ...measurements, letterDensity: Object.fromEntries(byLetter) };
}

/** The methods for finite times. `hasRows` is for the channel, whose profiles have a y. */
export function transientMethods(hasRows: boolean, ownRules: boolean): MethodCatalogue<Lattice> {
  const solvers = ownRules ? [exact] : [exact, free, singleFile, dense, ...(hasRows ? [denseStrip] : [])];
  const methods = solvers.map(
    (solver): Method<Lattice> => ({
      ...solver,
      takes: ['times'],
      obstacle: (lattice, { times = [] }) => solver.obstacle(lattice, times),
      cost: (lattice, { times = [], quick }) => solver.cost?.(lattice, times, quick) ?? 0,
      solve(lattice, settings) {
        const { instants, warnings } = solver.solve(lattice, settings as TransientSettings);
        return {
          measurements: measurementsOf(lattice, instants, hasRows),
          warnings: [
            ...warnings,
            ...ringSizeWarnings(timeScalesOf(lattice).wave, (settings as TransientSettings).times),
          ],
        };
      },
    }),
  );
  function ranked(lattice: Lattice): typeof methods {
    const closedForms = meanDensity(lattice) >= 0.95 ? [dense, singleFile] : [singleFile, dense];
    return [exact, free, ...closedForms, denseStrip].flatMap((solver) => methods[solvers.indexOf(solver)] ?? []);
  }
  return { methods, ranked };
}
