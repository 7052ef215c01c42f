import { join } from 'node:path';
import { warnOnConsole } from '../errors.js';
import type { ResultDocument, SweepDocument } from '../models/result.js';
import { toJson } from '../sinks/json.js';
import { writeOutputs } from '../sinks/outputs.js';
import type { OutputFlags } from './flags.js';

/**
 * Prints a result, as `summary` or as JSON, and its warnings; with `--out`, stores it too, with a report. It is
 * printed first, so that a full disk does not lose it.
 */
export async function publish(
  document: ResultDocument | SweepDocument,
  summary: () => string,
  { out, json }: OutputFlags,
): Promise<void> {
  console.log(json ? toJson(document) : summary());
  for (const warning of document.warnings ?? []) warnOnConsole(warning);
  if (out === undefined) return;
  const report = await writeOutputs(out, document, () => console.error(`\nResult: ${join(out, 'result.json')}`));
  console.error(`Report: ${report}`);
}
