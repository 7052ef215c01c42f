// A system's parameters as summaries and pages show them. Stored results keep them as they were given.

import { declarationOf } from '../models/index.js';
import { freeSites } from '../models/lattice.js';
import { asScalar } from '../models/parameters.js';
import { type Params, type Result, settingsOf } from '../models/result.js';
import { startCounts } from '../models/rules/start.js';
import { HOLE } from '../models/rules/table.js';
import { formatNumber, formatParams } from './format.js';

type System = Pick<Result, 'model' | 'params' | 'table' | 'variables'> & { before?: object };

/** How full the system is. On a lattice the density is the bath's share of the sites that the tracers leave. */
export function fillingOf(system: System): Params {
  const { params, table } = system;
  if (table) {
    const counts = startCounts(table).flatMap((count, letter) =>
      letter === HOLE || count === 0 ? [] : `${count} ${table.letters[letter]}`,
    );
    return { 'at the start': `${counts.join(' + ')} on ${table.length * table.width} sites` };
  }
  const { lattice, imported, units } = declarationOf(system);
  const room = lattice ? freeSites(lattice(params)) : params.length;
  const density = Number(params.particles) / Number(room);
  if (imported || !(lattice || units.cell !== 'site') || !Number.isFinite(density)) return {};
  return { 'bath density': `${formatNumber(density, density > 0.99 ? 7 : 3)} per ${units.cell}` };
}

/** The variables and the parameters that have an effect, and then how full the system is. */
export function shownSettings(system: System): Params {
  // An ensemble's first stage may use what the run itself does not.
  const unused = system.before ? [] : (declarationOf(system).unused?.(system.params) ?? []);
  const params = Object.fromEntries(Object.entries(system.params).filter(([name]) => !unused.includes(name)));
  return { ...settingsOf({ ...system, params }), ...fillingOf(system) };
}

export function systemLine(system: System): string {
  return `${system.model}: ${formatParams(shownSettings(system))}`;
}

/** The entries that all the records have in common. */
export function sharedEntries([first = {}, ...rest]: Params[]): Params {
  return Object.fromEntries(
    Object.entries(first).filter(([name, value]) => rest.every((other) => asScalar(other[name]) === asScalar(value))),
  );
}
