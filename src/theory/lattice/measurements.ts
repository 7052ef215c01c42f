import { isBath, kineticsOf } from '../../models/kinetics/kinetics.js';
import { type Lattice, signedColumn } from '../../models/lattice.js';
import { lettersAfter } from '../../models/rules/possible.js';
import { HOLE, isTracer, type Letter, type RuleTable } from '../../models/rules/table.js';
import { exactly, type Profile } from '../../statistics/estimate.js';
import { estimates, type MethodResult } from '../method.js';
import { changesRows, currents, type Solution, visitsAllRows } from './solution.js';

// Gives a solution the names and shapes of a run's measurements.

/** A profile over the columns in a run's order. `valueAt` takes a column from 0, and may leave it out. */
function alongChannel(length: number, valueAt: (column: number) => number | undefined, y?: number): Profile {
  const profile: Profile = [];
  for (let x = 1 - Math.ceil(length / 2); x <= length / 2; x++) {
    const value = valueAt(x < 0 ? x + length : x);
    if (value === undefined) continue;
    profile.push(
      y === undefined ? { x, value, error: 0, converged: true } : { x, y, value, error: 0, converged: true },
    );
  }
  return profile;
}

/** Values laid out as a solution's density, under the x and y of a run's profile. `hasRows` is false on the ring. */
export function profileOf(lattice: Lattice, values: Float64Array, hasRows: boolean): Profile {
  const { length, width, sides, tracers } = lattice;
  const byRowNumber = sides === 'walls' && changesRows(tracers[0]);
  const rows = Array.from({ length: width }, (_, row) => {
    const offset = row + 1 - tracers[0].row;
    return { row, y: byRowNumber ? row + 1 : sides === 'periodic' ? signedColumn(offset, width) : offset };
  });
  const profile: Profile = [];
  for (const { row, y } of rows.sort((one, other) => one.y - other.y)) {
    const valueAt = (column: number): number | undefined =>
      column === 0 && y === 0 ? undefined : values[row * length + column];
    for (const bin of alongChannel(length, valueAt, hasRows ? y : undefined)) profile.push(bin);
  }
  return profile;
}

function ofTracers(
  { length, width, tracers, ownRules }: Lattice,
  { velocity, velocities, gap }: Solution,
): Record<string, unknown> {
  const keepPace = tracers.length === 1 || (width === 1 && !ownRules);
  const each = velocities ?? (keepPace ? tracers.map(() => velocity) : undefined);
  return {
    ...(each && { velocities: each.map((value, particle) => ({ particle, ...exactly(value + 0) })) }),
    ...(gap && { gap: alongChannel(length, (column) => gap[column]) }),
  };
}

function ringResult(ring: Lattice, solution: Solution): MethodResult {
  const { velocity, diffusion, density, extras, warnings = [] } = solution;
  const measurements = {
    ...estimates({ velocity, diffusion, ...currents(ring, solution), ...extras }),
    density: profileOf(ring, density, false),
    ...ofTracers(ring, solution),
  };
  return { measurements, warnings };
}

/** The pressure and the pressure site's occupation, as if each site of the top row were in equilibrium. */
function localEquilibrium(channel: Lattice, density: Float64Array): Record<string, unknown> {
  const { length, width, sides, tracers, probeColumn, lambda = 1 } = channel;
  // A tracer that comes and goes on the top row would count as a hole there.
  if (channel.ownRules || sides === 'periodic' || tracers.length > 1 || changesRows(tracers[0])) return {};
  const topRow = density.subarray((width - 1) * length);
  const pressure = alongChannel(length, (column) => {
    const isOwnSite = column === 0 && tracers[0].row === width;
    // A full site has no finite pressure, and round-off must not lend it one.
    return isOwnSite || topRow[column] < 0 || topRow[column] > 1 - 1e-12 ? undefined : -Math.log1p(-topRow[column]);
  });
  const beneath = probeColumn === undefined ? -1 : topRow[(probeColumn + length) % length];
  const wallDensity = lambda === 0 ? 0 : (lambda * beneath) / (1 - beneath + lambda * beneath);
  return {
    ...(beneath >= 0 && beneath <= 1 && estimates({ wallDensity })),
    ...(pressure.length > 0 && { pressure }),
  };
}

function channelResult(channel: Lattice, solution: Solution, exact: boolean): MethodResult {
  const { length, width, tracers, probeColumn = 0 } = channel;
  const { velocity, diffusion, density, probe, extras, warnings = [] } = solution;
  const sums = new Float64Array(length);
  for (let site = 0; site < density.length; site++) sums[site % length] += density[site];
  const shareOf = (y: number): number =>
    solution.rowShare?.[y - 1] ?? (visitsAllRows(channel) ? 1 / width : Number(y === tracers[0].row));
  const wall = probe ? estimates({ wallDensity: probe.wallDensity }) : localEquilibrium(channel, density);
  const measurements = {
    ...estimates({ velocity, diffusion, ...extras }),
    density: profileOf(channel, density, true),
    columnSum: alongChannel(length, (column) => sums[column]),
    ...ofTracers(channel, solution),
    ...((solution.rowShare || !channel.ownRules) && {
      rowShare: Array.from({ length: width }, (_, row) => ({ y: row + 1, ...exactly(shareOf(row + 1)) })),
    }),
    ...wall,
    ...(probe?.pressure !== undefined && {
      pressure: [{ x: signedColumn(probeColumn, length), ...exactly(probe.pressure) }],
    }),
  };
  return { measurements, warnings, ...(exact && !probe && 'pressure' in wall && { approximate: ['pressure'] }) };
}

/** The letters that have a profile of their own: the bath's, and those of further tracers. */
export function profileLetters(table: RuleTable): Letter[] {
  const kinetics = kineticsOf(table);
  return kinetics.possible.filter(
    (letter) => isBath(kinetics, letter) || (letter !== HOLE && table.start.tracers.length > 1),
  );
}

/** What only a user's table has names for. */
function byLetter(lattice: Lattice, table: RuleTable, solution: Solution, hasRows: boolean): Record<string, unknown> {
  const { density, densityOf, letterShare, rates } = solution;
  const profiles = profileLetters(table).flatMap((letter) => {
    const values = densityOf?.(letter) ?? (isTracer(table, letter) ? undefined : density);
    return values ? [[table.letters[letter], profileOf(lattice, values, hasRows)]] : [];
  });
  const own = [...lettersAfter(table, table.start.tracers[0].letter)];
  return {
    letterDensity: Object.fromEntries(profiles),
    ...(letterShare &&
      own.length > 1 && {
        letterShare: Object.fromEntries(own.map((letter) => [table.letters[letter], exactly(letterShare[letter])])),
      }),
    ...(rates && { eventRate: estimates(rates) }),
  };
}

/** `hasRows` is for the channel, whose profiles have a y. */
export function resultOf(lattice: Lattice, solution: Solution, hasRows: boolean, exact: boolean): MethodResult {
  const result = hasRows ? channelResult(lattice, solution, exact) : ringResult(lattice, solution);
  if (!lattice.table) return result;
  return {
    ...result,
    measurements: { ...result.measurements, ...byLetter(lattice, lattice.table, solution, hasRows) },
  };
}
