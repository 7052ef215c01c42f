import { refuse } from '../../models/parameters.js';
import type { Result, SweepDocument } from '../../models/result.js';
import { isRecord } from '../../statistics/estimate.js';
import { VERSION } from '../../version.js';
import { writePage } from './page.js';
import type { Shown } from './reading.js';
import { runPage } from './run-page.js';
import { sweepPage } from './sweep-page.js';

/**
 * Writes the report of a result or a sweep: FOLDER/report.html, which works offline and by itself, and each figure as
 * FOLDER/figures/NAME.svg. Returns the report's path. A `theory`, as `predict` gives it, is drawn on top.
 *
 * @example await writeReport('ring', { ...result, theory: predict('ssep1d', result.params) });
 */
export async function writeReport(
  folder: string,
  result: (Result<object> & Pick<Shown, 'theory' | 'command' | 'warnings'>) | SweepDocument<object>,
): Promise<string> {
  if (typeof folder !== 'string' || folder === '') refuse("the report's folder", 'a path', folder);
  const given: unknown = result;
  if (!isRecord(given) || !(Array.isArray(given.points) || isRecord(given.measurements)))
    refuse(
      'what is reported',
      'a result of measure(), or a sweep',
      isRecord(given) ? Object.keys(given) : typeof given,
    );
  const document = { version: VERSION, ...result } as Shown | SweepDocument;
  return writePage(folder, 'points' in document ? sweepPage(document) : runPage(document));
}
