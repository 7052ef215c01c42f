import { declarationOf, isModelName } from '../../models/index.js';
import type { Prediction, ResultDocument } from '../../models/result.js';
import { type Estimate, flatMeasurements } from '../../statistics/estimate.js';
import { formatExactness } from '../format.js';
import type { Axis, Series } from './figure/types.js';

/** A result, finished or still running, with whatever is known about it. */
export type Shown = Omit<ResultDocument, 'version'> & {
  version?: string;
  /** A calibration's equivalent ring. */
  lattice?: { params: object; latticeVelocity: Estimate; rawVelocity: Estimate } | null;
} & Partial<Pick<Prediction, 'method' | 'exact' | 'approximate'>>;

/** One measurement of a result, with all that is needed to show it. */
export interface Quantity {
  name: string;
  value: unknown;
  predicted: unknown;
  /** The axis of its value. */
  axis: Axis;
  /** What its x is, where it has one. */
  along?: string;
  /** Whether that x is spaced by factors. */
  log?: boolean;
  /** What it is, by the name of its operator: `crossings.p`. */
  kind?: string;
}

/** Theory has neither a seed nor events. */
export function isTheory({ model, seed, events }: Shown): boolean {
  return seed === null && events === 0 && isModelName(model);
}

export function isLattice({ model }: Shown): boolean {
  return !declarationOf(model).continuum;
}

export function timeAxis({ model }: Shown, label: string): Axis {
  return { label, unit: declarationOf(model).units.clock };
}

/** How a result's own numbers for a measurement appear in a legend. */
export function sourceOf(result: Shown, name: string): Pick<Series, 'role' | 'label'> {
  if (isTheory(result)) return { role: 'theory', label: theoryLabel(result, [name]) };
  return { role: 'simulation', label: declarationOf(result.model).imported ? 'measured' : 'simulation' };
}

/** The theory's method, and whether it is exact for the measurements named. */
export function theoryLabel(result: Shown, names = Object.keys(result.measurements)): string {
  const theory = result.theory ?? result;
  return theory.method ? `theory (${theory.method}; ${formatExactness(theory, names)})` : 'theory';
}

export function capitalised(text: string): string {
  // A symbol such as ρ or p keeps its case.
  return text.replace(/^[a-z](?=[a-z]{2,}(\s|,|$))/, (letter) => letter.toUpperCase());
}

type Captions = NonNullable<Shown['captions']>;

/** A member of a record, such as `crossings.p`, is named after the record's caption. */
function captionOf(name: string, captions: Captions): Captions[string] {
  if (Object.hasOwn(captions, name)) return captions[name];
  const owner = Object.keys(captions).find((candidate) => name.startsWith(`${candidate}.`));
  if (owner === undefined) return {};
  const { label = owner, quantity = owner } = captions[owner];
  const member = name.slice(owner.length + 1);
  return { ...captions[owner], label: `${label}: ${member}`, quantity: `${quantity}.${member}` };
}

export function quantitiesOf({ measurements, captions = {}, theory }: Shown): Quantity[] {
  const predictions = new Map(flatMeasurements(theory?.measurements ?? {}));
  const named = flatMeasurements(measurements);
  const byLabel = groupBy(named, ([name]) => captionOf(name, captions).label ?? name);
  return named.map(([name, value]) => {
    const { label = name, unit, axis, scale, quantity = name } = captionOf(name, captions);
    // Two of a kind, such as the velocity under two conditions, differ only in their names.
    const isShared = byLabel.get(label)?.length !== 1 && label !== name;
    return {
      name,
      value,
      predicted: predictions.get(name),
      axis: { label: isShared ? `${name}: ${label}` : label, unit },
      along: axis,
      log: scale === 'log',
      kind: quantity,
    };
  });
}

/** At most `most` of the items, evenly spread, with the first and the last. */
export function evenly<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, at) => items[Math.round((at * (items.length - 1)) / (most - 1))]);
}

export function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** A number with a true minus sign, and its exponent raised. */
export function typeset(number: string): string {
  return number.replace(/(?<=[\d)])e(-?\d+)/g, '×10^{$1}').replace(/-(?=\d)/g, '−');
}
