import fc from 'fast-check';
import { expect, test } from 'vitest';
import { eventAt } from '../../../src/events/unpack.js';
import { compileTable } from '../../../src/models/rules/compile.js';
import { RulesEngine } from '../../../src/sources/rules/engine.js';
import { LATTICES, randomDefinitions } from './random-rules.js';

const systemOf = (definition) => ({
  model: 'own',
  params: definition.params,
  table: compileTable({ width: 1, ...definition.params }, definition),
});

function eventsUpTo(engine, limit, stride) {
  const events = [];
  for (let batch = engine.advance(limit); batch; batch = engine.advance(limit))
    for (let row = 0; row < batch.count; row++) events.push(JSON.stringify(eventAt(batch, row, stride)));
  return events;
}

/** Returns the methods that were in use at the stops. */
function expectSameWhenResumed(definition, time, stops) {
  const system = systemOf(definition);
  const stride = system.table.width + 1;
  const whole = eventsUpTo(new RulesEngine(system, 3), time, stride);
  let engine = new RulesEngine(system, 3);
  const methods = new Set();
  const parts = Array.from({ length: stops }, (_, stop) => {
    const events = eventsUpTo(engine, (time * (stop + 1)) / stops, stride);
    const saved = engine.save();
    methods.add(saved.draws.rejectionFree);
    engine = new RulesEngine(system, 3, saved);
    return events;
  });
  expect(parts.flat().join('\n') === whole.join('\n')).toBe(true);
  return methods;
}

test('an engine that is stopped, saved and restored gives the same events', () => {
  const property = fc.property(
    randomDefinitions(LATTICES),
    (definition) => void expectSameWhenResumed(definition, 64, 4),
  );
  fc.assert(property, { seed: 1, numRuns: 5, endOnFailure: true });
});

test('it does so while the number of particles grows and the method changes', () => {
  const rules = { 'o. -> .o': 5, 'T. -> .T': 1, '. -> o': 0.1, 'o -> .': 0.001 };
  const methods = expectSameWhenResumed({ params: { length: 60 }, counts: { T: 1 }, rules }, 512, 32);
  expect(methods.size).toBe(2);
});

test('a restart gives the same replica, whatever ran before', () => {
  const rules = { 'o. -> .o': 1, 'T. -> .T': 1, '. -> o': 1, 'o -> .': 0.01 };
  const system = systemOf({ params: { length: 30 }, counts: { T: 1, o: 4 }, rules });
  const [used, fresh] = [new RulesEngine(system, 1), new RulesEngine(system, 1)];
  const first = eventsUpTo(used, 2000, 2);
  for (const engine of [used, fresh]) engine.restart(7);
  const replica = eventsUpTo(fresh, 2000, 2);
  expect(eventsUpTo(used, 2000, 2)).toEqual(replica);
  expect(replica).not.toEqual(first);
});

test('a model that freezes ends at once, however long its run', () => {
  const engine = new RulesEngine(
    systemOf({ params: { length: 10 }, counts: { T: 1 }, rules: { '. -> o': 1, 'oo -> ox': 0 } }),
    1,
  );
  expect(eventsUpTo(engine, 1e15, 2)).toHaveLength(9);
  expect(engine.time).toBe(1e15);
  expect(engine.advance(Infinity)).toBeUndefined();
});
