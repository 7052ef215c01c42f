import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { unpack } from 'msgpackr';
import { defineMeasurement } from 'tracerflow';
import { expect, onTestFinished, test, vi } from 'vitest';
import { executeRun } from '../../src/runs/execute.js';
import { planRun } from '../../src/runs/plan.js';
import { writeResultFiles } from '../../src/sinks/result-files.js';
import { readProgress } from '../../src/store/checkpoint.js';
import { readChecksummed, writeChecksummed } from '../../src/store/checksummed.js';
import { flatten } from '../../src/store/flatten.js';
import { scratchFolder } from '../helpers.js';

function roundTrip(value, path = join(scratchFolder(), 'sealed')) {
  writeChecksummed(path, value);
  return readChecksummed(path);
}

/** Equal in all that a program can ask: types, order, holes, signs, and which objects are one and the same. */
function expectSame(copy, original, twins = new Map()) {
  if (typeof original !== 'object' || original === null) return expect(copy).toBe(original);
  expect(twins.get(original) === copy || !(twins.has(original) || twins.has(copy))).toBe(true);
  if (twins.has(original)) return;
  twins.set(original, copy).set(copy, original);
  expect(Object.getPrototypeOf(copy) === Object.getPrototypeOf(original)).toBe(true);
  const partsOf = (object) => [
    ...Reflect.ownKeys(object).flatMap((key) => [key, object[key]]),
    ...(object instanceof Map || object instanceof Set ? [...object.entries()].flat() : []),
    ...(ArrayBuffer.isView(object) ? [object.buffer, object.byteOffset, object.byteLength] : []),
    object instanceof ArrayBuffer && Buffer.from(object).toString('hex'),
    object instanceof Date && object.getTime(),
  ];
  const [copied, parts] = [partsOf(copy), partsOf(original)];
  expect(copied.length).toBe(parts.length);
  for (const [at, part] of parts.entries()) expectSame(copied[at], part, twins);
}

test('any plain data comes back the same, however its parts are shared', () => {
  const path = join(scratchFolder(), 'sealed');
  const anything = fc.anything({
    ...{ withBigInt: true, withDate: true, withMap: true, withSet: true, withNullPrototype: true },
    ...{ withSparseArray: true, withTypedArray: true, stringUnit: 'binary', maxDepth: 2, maxKeys: 4 },
  });
  const oddity = fc.constantFrom(-0, NaN, 2 ** 53, 2n ** 70n, undefined, '\ud800', '\ufeffa');
  const key = fc.constantFrom('-1', '0.5', '__proto__', 'constructor', 'total', '\udc00');
  const view = fc.tuple(fc.constantFrom(Float64Array, Int16Array, BigInt64Array, DataView), fc.nat(3), fc.nat(3));
  const links = fc.array(fc.tuple(fc.nat(), key, fc.nat()));
  const property = fc.property(fc.array(fc.oneof(anything, oddity)), fc.array(view), links, (values, views, links) => {
    const { buffer } = Uint8Array.from({ length: 48 }, (_, at) => 7 * at);
    const parts = [
      ...values,
      ...views.map(([View, at, size]) => new View(buffer, 8 * at, size)),
      Buffer.from(buffer, 3, 2),
      [],
    ];
    const holders = parts.filter((part) => typeof part === 'object' && part !== null);
    for (const [from, name, to] of links) {
      const value = parts[to % parts.length];
      Reflect.defineProperty(holders[from % holders.length], name, { value, enumerable: true, configurable: true });
    }
    expectSame(roundTrip(parts, path), parts);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('a chain too long for recursion comes back', () => {
  let [chain, length] = [null, 0];
  for (let link = 0; link < 30_000; link++) chain = { chain };
  for (let copy = roundTrip(chain); copy; copy = copy.chain) length++;
  expect(length).toBe(30_000);
});

test.each([
  ['a function', Math.sin],
  ['a symbol', new Set([Symbol('x')])],
  ['a URL', new Map([[new URL('file:///'), 1]])],
  ['a Tally', new (class Tally extends Map {})()],
  ['a Proxy', new Proxy({}, {})],
  ['a SharedArrayBuffer', new Int32Array(new SharedArrayBuffer(4))],
  ['the accessor mean', Object.defineProperty({}, 'mean', { get: () => 1, enumerable: true })],
  ['the hidden property n', Object.defineProperty([], 'n', { value: 1 })],
  ['the hidden property Symbol(n)', { [Symbol('n')]: 1 }],
])('%s is known not to come back', (what, part) => {
  const onLoss = vi.fn();
  flatten({ parts: [part] }, onLoss);
  expect(onLoss).toHaveBeenCalledWith(what);
});

const runTo = (time, measurements, checkpoint) =>
  executeRun(planRun({ model: 'ssep1d', params: { length: 9, particles: 4 }, time, warmUp: 1, seed: 1 }), {
    measurements,
    checkpoint,
  });

test('a resumed run counts through shared views and negative indices, and stores typed arrays as numbers', async () => {
  const hops = defineMeasurement({
    start() {
      const all = new Float64Array(2);
      return { all, back: all.subarray(0, 1), on: all.subarray(1), byStep: Object.assign([0, 0], { '-1': 0 }) };
    },
    step({ back, on, byStep }, { kind, dx }) {
      if (kind !== 'hop') return;
      (dx < 0 ? back : on)[0]++;
      byStep[dx]++;
    },
    result: ({ all, byStep }) => ({ all, byStep: [byStep[-1], byStep[1]] }),
  });
  const folder = scratchFolder();
  await runTo(50, { hops }, join(folder, 'checkpoint'));
  const resumed = await runTo(100, { hops }, join(folder, 'checkpoint'));
  const { measurements } = await runTo(100, { hops });
  expect(resumed.measurements).toEqual(measurements);
  const { byStep } = measurements.hops;
  expect(Math.min(...byStep)).toBeGreaterThan(100);
  writeResultFiles(folder, resumed);
  expect(unpack(readFileSync(join(folder, 'result.msgpack'))).measurements.hops).toEqual({ all: byStep, byStep });
});

test('state that would not come back draws a warning, and then a refusal to resume', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  const odd = defineMeasurement({ start: () => ({ at: new URL('file:///') }), step: () => undefined, result: () => 7 });
  const checkpoint = join(scratchFolder(), 'checkpoint');
  expect((await runTo(5, { odd }, checkpoint)).measurements.odd).toBe(7);
  expect(warn.mock.calls.join()).toMatch(/state of odd holds a URL.*cannot be resumed/);
  expect(readProgress(checkpoint).time).toBe(5);
  await expect(runTo(9, { odd }, checkpoint)).rejects.toThrow(/cannot resume, as the state of odd holds a URL/);
});
