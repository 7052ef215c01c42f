import type { Command } from 'commander';
import { describeFields } from '../../models/parameters.js';
import { formatColumns, formatEstimate, formatNumber, formatParams } from '../../sinks/format.js';
import { type Estimate, isEstimate } from '../../statistics/estimate.js';
import { withFolder } from '../../store/folder.js';
import {
  type CalibrateOptions,
  type Calibration,
  calibrateFields,
  executeCalibration,
  planCalibration,
} from '../../studies/calibrate.js';
import { typedCommand } from '../command-line.js';
import {
  addExamples,
  addModelFlags,
  addOutputFlags,
  addSettingFlags,
  flagOf,
  type OutputFlags,
  optionFor,
  paramsIn,
  precisionList,
} from '../flags.js';
import { withProgress } from '../progress.js';
import { publish } from '../publish.js';
import { stopSignal } from '../signals.js';

type Flags = CalibrateOptions & OutputFlags;

function row(name: string, estimate: Estimate, ...notes: (string | false)[]): string[] {
  return [
    name,
    formatEstimate(estimate),
    [...notes, !estimate.converged && 'not converged'].filter(Boolean).join('; '),
  ];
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

function summaryOf(calibration: Calibration): string {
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

async function calibrate(flags: Flags): Promise<void> {
  const { seed, time, warmUp, precision, pairLength, out } = flags;
  const plan = planCalibration(paramsIn(flags), { seed, time, warmUp, precision, pairLength });
  const work = async (claimFolder?: () => void): Promise<void> => {
    const signal = stopSignal();
    const calibration = await withProgress((bar) => executeCalibration(plan, { signal, onProgress: bar.update }));
    claimFolder?.();
    const measurements = { ...calibration.measurements };
    const document = { ...calibration, measurements, command: typedCommand({ seed: plan.seed }) };
    await publish(document, () => summaryOf(calibration), flags);
  };
  if (out === undefined) return work();
  return withFolder(out, 'calibrate', ({ store }) => work(() => store(plan)));
}

export function define(command: Command): void {
  for (const field of describeFields(calibrateFields)) command.addOption(optionFor(field));
  addSettingFlags(command, ['warmUp', 'seed']);
  command.option(
    '--precision <name=error>',
    'stop once p or epsilon is converged and as good as 2% or 0.001',
    precisionList,
  );
  addOutputFlags(command);
  addModelFlags(command, ['disks'], ['frameInterval', 'tracers']);
  command.addHelpText(
    'after',
    '\nIt runs the tracer alone for p and q, then with one bath disk for epsilon.\n' +
      '--length and --particles are those of the system to be mapped.',
  );
  addExamples(command, ['calibrate --width 2.1', 'calibrate --width 2.02 --precision epsilon=3% --json']).action(
    calibrate,
  );
}
