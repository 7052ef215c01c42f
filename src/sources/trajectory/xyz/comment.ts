// The comment line of an XYZ frame: its pairs of key and value, and the cell and the columns that they give.

import { type Box, boxOf } from '../lammps/box.js';
import { quoted } from '../messages.js';
import type { Reading } from '../reading.js';
import { fortranNumber } from '../text/plain-number.js';
import { IMAGE_FLAGS, imageName, unwrappedName } from '../text/unwrapping-names.js';

/** The values by their keys, without quotes. Keys are in lower case, but for T, the temperature. */
export type Keys = Map<string, string>;

/** What `--columns` takes where the order of the rows or frames stands in for ids or a clock. */
export const BY_ORDER = 'order';

const QUOTED = String.raw`"(?:\\.|[^"\\])*"`;
const VALUE = String.raw`${QUOTED}|'[^']*'|\{[^}]*\}|\[[^=]*\]|[^\s,;=]+(?![^\s,;]*=)`;
/** A word that makes the next one the computer's time, as in `wall time`. */
const MACHINE = String.raw`(?:wall|cpu|gpu|real|clock|elapsed|run|compute)\s+`;
/** A whole word, with its value if it has one: `key=value`, `key(unit)=value`, or `key: value` as LAMMPS writes it. */
const PAIR = new RegExp(
  String.raw`(${QUOTED}|(?:${MACHINE})*[^\s=:,;"#([|]+)(?:(?:\s*[([]\w+[)\]])?\s*[=:]\s*(${VALUE}))?`,
  'gi',
);
const IPI_CELL = /CELL[([{](abcABC|H|GENH)[)\]}]:([-+\d.e\s]*)/i;
/** i-PI's units of length, in ångströms. */
const IPI_UNITS: Record<string, number> = { angstrom: 1, nanometer: 10, atomic_unit: 0.529177210903 };

/** The properties that stand for a dump's columns. Each column goes to the first pattern that a property fits. */
const PROPERTIES: [usual: RegExp, columns: string[]][] = [
  [/^((atom|particle)_?)?id(s|entifier)?$/i, ['id']],
  [/^(species|element)$/i, ['element']],
  [/^type$/i, ['type']],
  [/^Z$/, ['type']],
  [/^pos(itions?)?$/i, ['x', 'y', 'z']],
  [/unwrap|^upos$/i, ['xu', 'yu', 'zu']],
  [new RegExp(`^${IMAGE_FLAGS}$`, 'i'), ['ix', 'iy', 'iz']],
  [/^velo?$/i, ['vx', 'vy', 'vz']],
  ...(['x', 'y', 'z'] as const).flatMap((axis): [RegExp, string[]][] => [
    [unwrappedName(axis), [`${axis}u`]],
    [imageName(axis), [`i${axis}`]],
  ]),
];

export const keyOf = (name: string): string => (name === 'T' ? name : name.toLowerCase());

export function keysIn(comment: string): Keys {
  const unquoted = (text: string): string => text.replace(/^["']|["']$/g, '');
  const pairs = [...comment.matchAll(PAIR)].filter(([, , value]) => value !== undefined);
  return new Map(pairs.map(([, key, value]) => [keyOf(unquoted(key)), unquoted(value)]));
}

/** The columns that the value of Properties lists, as a dump would name them. */
export function columnsIn(properties: string, reading: Reading, line: number): string[] {
  if (!/^([^:]+:[SIRL]:[1-9]\d{0,3}(:|$))+$/i.test(properties))
    throw reading.fault(line, `Properties must be triplets such as species:S:1:pos:R:3; got ${quoted(properties)}`);
  const listed = [...properties.matchAll(/([^:]+):\w:(\d+)/g)].map(([, name, size]) => ({
    name,
    columns: Array.from({ length: Number(size) }, (_, at) => (size === '1' ? name : `${name}[${at + 1}]`)),
  }));
  for (const [usual, columns] of PROPERTIES) {
    const property = listed.find(({ name, columns: own }) => usual.test(name) && own.length > 1 === columns.length > 1);
    if (!property || listed.some((other) => other.columns[0] === columns[0])) continue;
    property.columns = property.columns.map((name, at) => columns[at] ?? name);
  }
  return listed.flatMap(({ columns }) => columns);
}

/** i-PI's cell as the value of Lattice, in the unit of the positions. It gives way to `--length`. */
export function ipiLattice(comment: string, reading: Reading, line: number): string | undefined {
  const [, form, values] = (!reading.settings.length && IPI_CELL.exec(comment)) || [];
  if (!form) return undefined;
  const [ofCell, ofPositions] = [/\bcell\{(\w+)\}/, /\b(?:positions|x_centroid)\{(\w+)\}/].map(
    (unit) => unit.exec(comment)?.[1] ?? 'atomic_unit',
  );
  const factor = ofCell === ofPositions ? 1 : IPI_UNITS[ofCell] / IPI_UNITS[ofPositions];
  if (Number.isNaN(factor))
    throw reading.fault(
      line,
      `the CELL is in ${ofCell} and the positions in ${ofPositions}: give the period with --length`,
    );
  let numbers = values.trim().split(/\s+/).map(Number);
  if (numbers.every((value) => value === 0)) return '0 0 0';
  if (form === 'H') numbers = [0, 3, 6, 1, 4, 7, 2, 5, 8].map((at) => numbers[at]);
  if (form === 'abcABC') {
    const [a, b, c] = numbers;
    const [cosA, cosB, cosC] = numbers.slice(3).map((degrees) => Math.sin(((90 - degrees) * Math.PI) / 180));
    const sinC = Math.sqrt(1 - cosC ** 2);
    const lean = (cosA - cosB * cosC) / sinC;
    numbers = [a, 0, 0, b * cosC, b * sinC, 0, c * cosB, c * lean, c * Math.sqrt(1 - cosB ** 2 - lean ** 2)];
  }
  return numbers.map((value) => factor * value).join(' ');
}

/** From the values of Lattice, pbc and Origin. An edge that is not periodic, or has no length, plays no part. */
export function boxIn([lattice, pbc, origin]: string[], reading: Reading, line: number): Box | undefined {
  const itemsOf = (value: string): string[] => value.match(/[^\s,"[\]{}]+/g) ?? [];
  const [given, corner] = [lattice, origin].map((value) => itemsOf(value).map(fortranNumber));
  const numbers = given.length === 3 ? [given[0], 0, 0, 0, given[1], 0, 0, 0, given[2]] : given;
  // One word may stand for all three edges.
  const flags = /^\.?(t(rue)?|f(alse)?)\.?$/i.test(pbc) ? [pbc, pbc, pbc] : itemsOf(pbc);
  if (numbers.length !== 9 || corner.length !== 3 || flags.length !== 3 || [...numbers, ...corner].some(Number.isNaN))
    throw reading.fault(line, 'Lattice must be nine numbers or three, and pbc and Origin three values each');
  const edges = flags.map((flag, at) => (/^\.?[t1]/i.test(flag) ? numbers.slice(3 * at, 3 * at + 3) : [0, 0, 0]));
  const boundaries = edges.map((edge) => (edge.some(Boolean) ? 'pp' : 'ss'));
  if (!boundaries.includes('pp')) return undefined;
  return boxOf({ origin: corner, edges, boundaries, lines: [line, line, line] }, reading);
}
