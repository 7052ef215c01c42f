// Any data as plain msgpack values, such that it comes back the same. Each object is one node of a flat list, and is
// referred to by its place there. That keeps shared references, cycles, views of one buffer, and chains of any depth.

import { isDeepStrictEqual, types } from 'node:util';
import { kernelViews } from '../operators/fold/kernel-state.js';

/** A number, text, boolean, null or bytes as itself; `[place]` for an object; `[kind, data]` for what msgpack would change. */
type Cell = number | string | boolean | null | Uint8Array | [number] | [string, string | Uint8Array];
type Shape = [kind: string, ...keys: Cell[]];
/** Its shape, or null for that of the node before; a value for each key; and then what it contains. */
type Node = [Shape | null, ...Cell[]];
export type Flattened = [root: Cell, nodes: Node[]];

type View = new (buffer: ArrayBuffer, offset: number, length: number) => object;

const VIEWS: Record<string, View> = {
  ...{ Int8Array, Int16Array, Int32Array, BigInt64Array, Float32Array, Float64Array },
  ...{ Uint8Array, Uint8ClampedArray, Uint16Array, Uint32Array, BigUint64Array, DataView },
};
const KINDS = new Map<object | null, string>([
  [null, 'bare'],
  ...Object.entries({ Object, Array, Map, Set, Date, ArrayBuffer, Buffer, ...VIEWS }).map(
    ([name, { prototype }]): [object, string] => [prototype, name],
  ),
]);

function viewOf(kind: string, buffer: ArrayBuffer, offset: number, length: number): object {
  return kind === 'Buffer' ? Buffer.from(buffer, offset, length) : new VIEWS[kind](buffer, offset, length);
}

/** Undefined for an object that has behaviour of its own. */
function kindOf(object: object): string | undefined {
  if (types.isProxy(object) || ((object as { resizable?: boolean }).resizable === true && types.isArrayBuffer(object)))
    return undefined;
  return KINDS.get(Object.getPrototypeOf(object));
}

function extentOf(view: ArrayBufferView): [ArrayBuffer, number, number] {
  return [
    view.buffer as ArrayBuffer,
    view.byteOffset,
    view instanceof DataView ? view.byteLength : (view as Uint8Array).length,
  ];
}

/** The keys that the contents do not cover. An array with holes is stored by its keys alone. */
function keysOf(object: object, kind: string): { keys: (string | symbol)[]; dense: boolean } {
  if (ArrayBuffer.isView(object) && kind !== 'Object') {
    // Listing the keys of a long typed array takes far longer than this.
    const isPlain = isDeepStrictEqual(object, viewOf(kind, ...extentOf(object)));
    return { keys: isPlain ? [] : Reflect.ownKeys(object).slice((object as Uint8Array).length ?? 0), dense: true };
  }
  const keys = Reflect.ownKeys(object);
  if (kind !== 'Array') return { keys, dense: true };
  const { length } = object as unknown[];
  const dense = keys[length] === 'length';
  return { keys: dense ? keys.slice(length + 1) : keys.filter((key) => key !== 'length'), dense };
}

/** `onLoss` is told of whatever will not come back the same, as in "a function". */
export function flatten(root: unknown, onLoss: (what: string) => void = () => undefined): Flattened {
  const places = new Map<object, number>();
  const cellOf = (value: unknown): Cell => {
    if (typeof value === 'number') return Object.is(value, -0) ? ['number', '-0'] : value;
    if (typeof value === 'string') return /\p{Cs}/u.test(value) ? ['utf16', Buffer.from(value, 'utf16le')] : value;
    if (typeof value === 'boolean' || value === null) return value;
    if (typeof value === 'bigint') return ['bigint', String(value)];
    if (typeof value === 'object') {
      if (!places.has(value)) places.set(value, places.size);
      return [places.get(value) as number];
    }
    if (value !== undefined) onLoss(`a ${typeof value}`);
    return ['undefined', ''];
  };
  const contentsOf = (object: object, kind: string, dense: boolean): Cell[] => {
    if (kind === 'Object' || kind === 'bare') return [];
    if (types.isAnyArrayBuffer(object)) return [new Uint8Array(object)];
    if (object instanceof Date) return [object.getTime()];
    if (ArrayBuffer.isView(object)) return extentOf(object).map(cellOf);
    if (Array.isArray(object)) return [object.length, ...(dense ? Array.from(object, cellOf) : [])];
    return (object instanceof Map ? [...object].flat() : [...(object as Set<unknown>)]).map(cellOf);
  };
  let previous: Shape | undefined;
  const nodeOf = (object: object): Node => {
    const known = kindOf(object);
    if (!known) onLoss(types.isProxy(object) ? 'a Proxy' : `a ${object.constructor?.name || 'class instance'}`);
    const kind = known ?? (types.isAnyArrayBuffer(object) ? 'ArrayBuffer' : 'Object');
    const { keys, dense } = keysOf(object, kind);
    const [shape, node]: [Shape, Node] = [[kind], [null]];
    for (const key of keys) {
      const { value, enumerable, get, set } = Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
      if (get || set || !enumerable || typeof key === 'symbol') {
        onLoss(`the ${get || set ? 'accessor' : 'hidden property'} ${String(key)}`);
        continue;
      }
      shape.push(key === previous?.[shape.length] ? key : cellOf(key));
      node.push(cellOf(value));
    }
    if (shape.length !== previous?.length || shape.some((cell, at) => cell !== previous?.[at])) node[0] = shape;
    previous = shape;
    return node.concat(contentsOf(object, kind, dense)) as Node;
  };
  const flattened: Flattened = [cellOf(root), []];
  // The map grows while it is walked.
  for (const object of places.keys()) flattened[1].push(nodeOf(kernelViews.get(object)?.() ?? object));
  return flattened;
}

function emptyOf(kind: string, content: Cell): object | undefined {
  if (kind === 'Object') return {};
  if (kind === 'bare') return Object.create(null);
  if (kind === 'Array') return [];
  if (kind === 'Map') return new Map();
  if (kind === 'Set') return new Set();
  if (kind === 'Date') return new Date(content as number);
  return kind === 'ArrayBuffer' ? new Uint8Array(content as Uint8Array).buffer : undefined;
}

export function rebuild([root, nodes]: Flattened): unknown {
  const shapes: Shape[] = [];
  for (const [shape] of nodes) shapes.push(shape ?? shapes[shapes.length - 1]);
  const contentsAt = (place: number): Cell[] => nodes[place].slice(shapes[place].length) as Cell[];
  const objects = shapes.map((shape, place) => emptyOf(shape[0], nodes[place][shape.length] as Cell)) as object[];
  const valueIn = (cell: Cell): unknown => {
    if (!Array.isArray(cell)) return cell;
    if (cell.length === 1) return objects[cell[0]];
    const [kind, data] = cell;
    if (kind === 'utf16') return Buffer.from(data as Uint8Array).toString('utf16le');
    if (kind === 'bigint') return BigInt(data as string);
    return kind === 'number' ? Number(data) : undefined;
  };
  // Views wait for their buffers.
  for (const [place, [kind]] of shapes.entries())
    objects[place] ??= viewOf(kind, ...(contentsAt(place).map(valueIn) as [ArrayBuffer, number, number]));
  for (const [place, object] of objects.entries()) {
    const [shape, cells] = [shapes[place], contentsAt(place)];
    if (object instanceof Map)
      for (let at = 0; at < cells.length; at += 2) object.set(valueIn(cells[at]), valueIn(cells[at + 1]));
    else if (object instanceof Set) for (const cell of cells) object.add(valueIn(cell));
    else if (Array.isArray(object)) {
      for (let at = 1; at < cells.length; at++) object.push(valueIn(cells[at]));
      object.length = cells[0] as number;
    }
    for (let at = 1; at < shape.length; at++) {
      const [key, value] = [valueIn(shape[at]) as string, valueIn(nodes[place][at] as Cell)];
      // An inherited name, such as __proto__, may have a setter.
      if (key in object)
        Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
      else (object as Record<string, unknown>)[key] = value;
    }
  }
  return valueIn(root);
}
