import type { Command } from 'commander';
import { tracerProperties } from '../../models/disks.js';
import { describeFields } from '../../models/parameters.js';
import { withFolder } from '../../store/folder.js';
import {
  type CalibrateOptions,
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
  type OutputFlags,
  optionFor,
  paramsIn,
  precisionList,
} from '../flags.js';
import { publish } from '../publish.js';
import { withProgress } from '../running/progress.js';
import { stopSignal } from '../running/signals.js';
import { calibrationSummary } from '../summaries/calibration-summary.js';

type Flags = CalibrateOptions & OutputFlags;

async function calibrate(flags: Flags): Promise<void> {
  const { seed, time, warmUp, precision, pairLength, out } = flags;
  const plan = planCalibration(paramsIn(flags), { seed, time, warmUp, precision, pairLength });
  const work = async (claimFolder?: () => void): Promise<void> => {
    const signal = stopSignal();
    const calibration = await withProgress((bar) => executeCalibration(plan, { signal, onProgress: bar.update }));
    claimFolder?.();
    const measurements = { ...calibration.measurements };
    const document = { ...calibration, measurements, command: typedCommand({ seed: plan.seed }) };
    await publish(document, () => calibrationSummary(calibration), flags);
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
  addModelFlags(command, ['disks'], ['frameInterval', 'tracers', ...Object.keys(tracerProperties)]);
  command.addHelpText(
    'after',
    '\nIt runs the tracer alone for p and q, then with one bath disk for epsilon.\n' +
      '--length and --particles are those of the system to be mapped.',
  );
  addExamples(command, ['calibrate --width 2.1', 'calibrate --width 2.02 --precision epsilon=3% --json']).action(
    calibrate,
  );
}
