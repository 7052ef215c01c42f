import type { PooledResult } from '../../jobs/pooling/pool-results.js';
import type { WallPressure } from '../../operators/lattice/integrate-pressure.js';
import { formatNumber } from '../../sinks/format.js';
import { systemLine } from '../../sinks/shown-settings.js';
import type { Table } from '../../sinks/tables/table.js';
import { doubtNote, tableText } from '../../sinks/tables/table-text.js';
import type { Profile } from '../../statistics/estimate.js';
import { theoryLine } from './run-summary.js';

/** With more columns than this, ρ_W(λ) is too wide for a terminal. */
const CURVES_SHOWN = 5;

function pressureTable({ measurements, theory }: PooledResult<WallPressure>): Table {
  const predicted = new Map((theory?.measurements.pressure as Profile | undefined)?.map(({ x, value }) => [x, value]));
  return {
    columns: ['x', 'pressure (kT / site)', 'theory'],
    rows: measurements.pressure.map((bin) => [
      String(bin.x),
      { estimate: bin },
      predicted.get(bin.x)?.toPrecision(4) ?? 'none',
    ]),
  };
}

function wallDensityTable({ pressure, wallDensity }: WallPressure): Table {
  const lambdas = [...new Set(wallDensity.map(({ lambda }) => lambda))].filter((lambda) => lambda > 0);
  return {
    columns: ['lambda', ...pressure.map(({ x }) => `wallDensity, x = ${x}`)],
    rows: lambdas.map((lambda) => [
      formatNumber(lambda, 4),
      ...wallDensity.filter((row) => row.lambda === lambda).map((estimate) => ({ estimate })),
    ]),
  };
}

export function pressureSummary(document: PooledResult<WallPressure>): string {
  const { time, warmUp, seed, seeds = [], events, measurements, theory } = document;
  const tables = [pressureTable(document)];
  const columns = measurements.pressure.length;
  if (columns > 0 && columns <= CURVES_SHOWN) tables.push(wallDensityTable(measurements));
  return [
    systemLine(document),
    `${seeds.length} runs of time ${formatNumber(time)}, warm-up ${formatNumber(warmUp)}, seed ${seed}, ${formatNumber(events, 3)} events`,
    '',
    ...tables.flatMap((table) => [tableText(table), '']),
    ...doubtNote(...tables),
    ...(document.sharpened ? [`sharpened: ${document.sharpened.join(', ')}`] : []),
    ...(theory ? [theoryLine(theory)] : []),
  ].join('\n');
}
