import { once } from 'node:events';
import { join } from 'node:path';
import { warnOnConsole } from '../errors.js';
import type { ResultDocument, SweepDocument } from '../models/result.js';
import { jsonPieces } from '../sinks/json.js';
import { writeOutputs } from '../sinks/outputs.js';
import type { OutputFlags } from './flags.js';

const LONGEST_WRITE = 2 ** 16;

async function printJson(document: object): Promise<void> {
  let text = '';
  for (const piece of jsonPieces(document)) {
    text += piece;
    if (text.length < LONGEST_WRITE) continue;
    // A slow reader must not leave it all queued here. A failed write is reported where the program starts.
    if (!process.stdout.write(text) && !(await once(process.stdout, 'drain').catch(() => false))) return;
    text = '';
  }
  console.log(text);
}

/**
 * Prints a result, as `summary` or as JSON, and its warnings; with `--out`, stores it too, with a report. It is
 * printed first, so that a full disk does not lose it.
 */
export async function publish(
  document: ResultDocument | SweepDocument,
  summary: () => string,
  { out, json }: OutputFlags,
): Promise<void> {
  if (json) await printJson(document);
  else console.log(summary());
  for (const warning of document.warnings ?? []) warnOnConsole(warning);
  if (out === undefined) return;
  const report = await writeOutputs(out, document, () => console.error(`\nResult: ${join(out, 'result.json')}`));
  console.error(`Report: ${report}`);
}
