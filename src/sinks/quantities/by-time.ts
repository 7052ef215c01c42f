import type { Result, ResultDocument } from '../../models/result.js';
import { byOrder, COORDINATES, isEstimateRows } from '../../statistics/estimate.js';

type Timed = Result & Pick<ResultDocument, 'theory'>;

/** The measurements at each time. A lone row with no other coordinate becomes a single estimate. */
function valuesAt(measurements: object, times: number[]): Record<string, unknown>[] {
  const named = new Map(times.map((time) => [time, {} as Record<string, object[]>]));
  for (const [name, rows] of byOrder(measurements)) {
    for (const { time, ...row } of isEstimateRows(rows) ? rows : []) {
      const values = named.get(time as number) ?? {};
      if (!Object.hasOwn(values, name)) values[name] = [];
      values[name].push(row);
    }
  }
  const bare = (rows: object[]): object =>
    rows.length > 1 || COORDINATES.some((name) => name in rows[0]) ? rows : rows[0];
  return [...named.values()].map((values) =>
    Object.fromEntries(Object.entries(values).map(([name, rows]) => [name, bare(rows)])),
  );
}

/** A caption for each order of the cumulants. Results store their unit with ⁿ in place of the order. */
function withOrders(captions: Result['captions'] = {}): Result['captions'] {
  const orders = Object.entries(captions).flatMap(([name, { quantity = name, unit }]) =>
    [1, 2, 3, 4].flatMap((order) => {
      const label = `${name === 'cumulants' ? '' : `${name}: `}κ_{${order}}`;
      const power = unit?.replace('ⁿ', order > 1 ? `^{${order}}` : '');
      return quantity.startsWith('cumulants') || unit?.endsWith('ⁿ')
        ? [[`${name}.${order}`, { label, unit: power }]]
        : [];
    }),
  );
  return { ...captions, ...Object.fromEntries(orders) };
}

/** An ensemble as a result for each of its times, which is a variable there. Any other result stays as it is. */
export function byTime<Input extends Timed>(result: Input): Input[] {
  const { times, theory, variables } = result;
  if (!times) return [result];
  const [measured, predicted] = [result, theory].map((part) => valuesAt(part?.measurements ?? {}, times));
  return times.map((time, at) => ({
    ...result,
    variables: { ...variables, time },
    measurements: measured[at],
    captions: withOrders(result.captions),
    theory: theory && { ...theory, measurements: predicted[at] },
  }));
}
