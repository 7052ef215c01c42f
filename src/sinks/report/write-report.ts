import { sort } from 'd3-array';
import { refuse } from '../../models/parameters.js';
import { type Result, type SweepDocument, settingsOf } from '../../models/result.js';
import { isRecord } from '../../statistics/estimate.js';
import { VERSION } from '../../version.js';
import type { ReportInput } from '../quantities/report-input.js';
import { writePage } from './page.js';
import { runPage } from './run-page.js';
import { type SweepInput, sweepPage } from './sweep-page.js';

/** A sweep's points, in order. A setting counts as varied if it tells apart points that the settings before it do not. */
function sweepOf(results: Result<object>[]): SweepInput {
  const varied: string[] = [];
  const valuesAt = (point: Result<object>, names: string[]): unknown[] => names.map((name) => settingsOf(point)[name]);
  const distinct = (names: string[]): number =>
    new Set(results.map((point) => JSON.stringify(valuesAt(point, names)))).size;
  for (const name of new Set(results.flatMap((point) => Object.keys(settingsOf(point)))))
    if (distinct([...varied, name]) > distinct(varied)) varied.push(name);
  const points = varied.reduceRight(
    (sorted, name) => sort(sorted, (point) => settingsOf(point)[name] as number),
    results,
  ) as ReportInput[];
  return { version: VERSION, varied, points, warnings: [...new Set(points.flatMap(({ warnings = [] }) => warnings))] };
}

const isResult = (given: unknown): boolean => isRecord(given) && isRecord(given.measurements);

/**
 * Writes the report of a result, or of a sweep or its points: FOLDER/report.html, which works offline and by itself, and each figure as
 * FOLDER/figures/NAME.svg. Returns the report's path. A `theory`, as `predict` gives it, is drawn on top.
 *
 * @example await writeReport('ring', { ...result, theory: predict('ssep1d', result.params) });
 */
export async function writeReport(
  folder: string,
  result:
    | (Result<object> & Pick<ReportInput, 'theory' | 'command' | 'warnings'>)
    | SweepDocument<object>
    | Result<object>[],
): Promise<string> {
  if (typeof folder !== 'string' || folder === '') refuse("the report's folder", 'a path', folder);
  if (Array.isArray(result) && result.length > 0 && result.every(isResult))
    return writePage(folder, sweepPage(sweepOf(result)));
  const given: unknown = result;
  if (!isRecord(given) || !(Array.isArray(given.points) || isResult(given)))
    refuse(
      'what is reported',
      'a result of measure(), or a sweep or its points',
      isRecord(given) ? Object.keys(given) : typeof given,
    );
  const document = { version: VERSION, ...result } as ReportInput | SweepDocument;
  return writePage(folder, 'points' in document ? sweepPage(document) : runPage(document));
}
