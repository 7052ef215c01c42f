import { isEstimate, isRecord } from './estimate.js';

/**
 * Joins several results of one measurement into rows, with each result's label in a new first `column`. Results that
 * are records of several parts give a record of such rows. A plain value becomes a row's `value`.
 */
export function stackRows(column: string, results: [label: number, result: unknown][]): unknown {
  const records = results.filter(([, result]) => isRecord(result) && !isEstimate(result)) as [
    number,
    Record<string, unknown>,
  ][];
  if (records.length === 0)
    return results.flatMap(([label, result]) =>
      [result].flat().map((row) => ({ [column]: label, ...(isRecord(row) ? row : { value: row }) })),
    );
  const names = new Set(records.flatMap(([, record]) => Object.keys(record)));
  const part = (name: string): [number, unknown][] => records.map(([label, record]) => [label, record[name] ?? []]);
  return Object.fromEntries([...names].map((name) => [name, stackRows(column, part(name))]));
}
