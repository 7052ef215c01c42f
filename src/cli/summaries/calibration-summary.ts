import { formatColumns, formatEstimate, formatNumber, formatParams, joinParts } from '../../sinks/format.js';
import { type Estimate, isEstimate } from '../../statistics/estimate.js';
import type { Calibration } from '../../studies/calibrate.js';
import { flagOf } from '../flags.js';

function row(name: string, estimate: Estimate, ...notes: (string | false)[]): string[] {
  return [name, formatEstimate(estimate), joinParts([...notes, !estimate.converged && 'not converged'], '; ')];
}

function rateLines({ measurements: { p, q, epsilon, printedEpsilon }, theory, pairLength }: Calibration): string {
  const closed = (name: string, label: string): string | false => {
    const form = theory?.measurements[name];
    return isEstimate(form) && `${label} ${formatNumber(form.value, 5)}`;
  };
  const rows = [row('p', p, closed('p', 'closed form')), row('q', q, closed('q', 'closed form'))];
  if (!printedEpsilon) return formatColumns([...rows, row('epsilon', epsilon, 'single file: no overtakes')]);
  return formatColumns([
    ...rows,
    row('epsilon', epsilon, 'recommended: overtakes per collision', closed('epsilon', 'at zero force')),
    row('printedEpsilon', printedEpsilon, `the paper's printed formula at length ${pairLength}, for comparison only`),
  ]);
}

function intervalLines({ measurements: { intervals } }: Calibration): string[] {
  if (!intervals) return [];
  const rows = (['rr', 'ri', 'ir', 'ii'] as const).map((kind) => {
    const { o, N, n } = intervals[kind];
    return [kind, String(o), String(N), formatEstimate(n)];
  });
  return [
    '',
    'Intervals between regular (r) and irregular (i) overtakes, behind the printed formula:',
    formatColumns([['', 'o (intervals)', 'N (collisions)', 'n = N/o'], ...rows]),
  ];
}

function latticeLines({ lattice }: Calibration): string[] {
  if (!lattice) return [];
  const flags = Object.entries(lattice.params).map(
    ([name, value]) => `${flagOf(name)} ${Number.isInteger(value) ? value : formatNumber(value)}`,
  );
  return [
    '',
    `The equivalent lattice, where lattice time = raw time / ${formatNumber(lattice.timeScale)}:`,
    `  tracerflow run ssep1d ${flags.join(' ')}`,
    formatColumns([
      row('its velocity by theory', lattice.latticeVelocity, 'diameters / lattice time (t/γ)'),
      row('', lattice.rawVelocity, 'diameters / raw time'),
    ]),
  ];
}

export function calibrationSummary(calibration: Calibration): string {
  const { params, time, warmUp, seed, interrupted } = calibration;
  return [
    `disks: ${formatParams({ ...params, frameInterval: undefined })}`,
    `time ${formatNumber(time)}${interrupted ? ' (interrupted)' : ''}, warm-up ${formatNumber(warmUp)}, seed ${seed}`,
    '',
    rateLines(calibration),
    ...intervalLines(calibration),
    ...latticeLines(calibration),
  ].join('\n');
}
