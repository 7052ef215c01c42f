import { InputError } from '../../errors.js';
import type { System } from '../../models/declaration.js';
import type { ResultDocument, Variables } from '../../models/result.js';
import { builtIn } from '../../runs/catalogue.js';
import { loadPipeline, withSourceLocation } from '../../runs/pipeline/load.js';
import { measurementsIn } from '../../runs/pipeline.js';
import { checkedSetting, type RunSettings, refuseBuiltIns } from '../../runs/plan/settings.js';
import { withFolder } from '../../store/folder.js';
import { typedCommand } from '../command-line.js';
import type { OutputFlags } from '../flags.js';
import { publish } from '../publish.js';
import { summaryOf } from '../summaries/run-summary.js';

/** The flags of the commands that measure a file. */
export interface MeasureFileFlags extends OutputFlags, Pick<RunSettings, 'measure' | 'bins' | 'warmUp'> {
  pipeline?: string;
}

/** The measurements and warm-up that the flags or their pipeline file ask for; `usual` where they do not. */
export async function chooseMeasurements(
  source: System & { variables?: Variables },
  flags: MeasureFileFlags,
  usual: { names: string[]; bins?: number },
): Promise<{ measurements: unknown; warmUp?: number; bins?: number }> {
  const warmUp = checkedSetting(flags, 'warmUp');
  const bins = checkedSetting(flags, 'bins') ?? usual.bins;
  if (flags.pipeline === undefined)
    return { measurements: builtIn(source.model, flags.measure ?? usual.names, bins), warmUp, bins };
  refuseBuiltIns(flags);
  const pipeline = await loadPipeline(flags.pipeline);
  if (pipeline.times)
    throw new InputError(`${flags.pipeline} has times, and so averages over replicas: a file holds one run`);
  return { measurements: measurementsIn(pipeline, source), warmUp: warmUp ?? pipeline.warmUp };
}

/** Computes and publishes a result that is never resumed. `--out` may hold an earlier result of the same command. */
export async function computeAndPublish(
  kind: string,
  flags: OutputFlags & Pick<MeasureFileFlags, 'pipeline'>,
  compute: () => Promise<ResultDocument>,
  summary: (document: ResultDocument) => string = summaryOf,
): Promise<void> {
  const work = async (store?: (plan: object) => void): Promise<void> => {
    const document = { command: typedCommand(), ...(await withSourceLocation(flags.pipeline, compute())) };
    store?.({ command: document.command });
    await publish(document, () => summary(document), flags);
  };
  await (flags.out === undefined ? work() : withFolder<object, void>(flags.out, kind, ({ store }) => work(store)));
}
