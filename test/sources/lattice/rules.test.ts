import { expect, test } from 'vitest';
import { asLattice } from '../../../src/models/lattice.js';
import { createChannelEngine, createRingEngine } from '../../../src/sources/lattice/engine.js';
import { collect } from '../../helpers.js';
import { forAnyRules, walk } from './any-rules.js';

function rowsUpTo(engine, limit) {
  const rows = [];
  for (let batch = engine.advance(limit); batch; batch = engine.advance(limit))
    for (let row = 0; row < batch.count; row++)
      rows.push(`${batch.time[row]} ${batch.particle[row]} ${batch.move[row]}`);
  return rows.join();
}

test('every event is a move that the rules allow', () =>
  forAnyRules(200, async ({ source }) => {
    const events = await collect(source(10));
    const { length, width, tracers, swapDistance, probeColumn } = asLattice(events[0].params);
    const faults = [];
    walk(events, ({ x, y }, _, event) => {
      const places = x.map((column, id) => `${column} ${y[id]}`);
      const onLattice = (row, id) => row >= 1 && (row <= width || (probeColumn && id >= tracers.length));
      if (new Set(places).size < x.length || !y.every(onLattice)) faults.push(places);
      if (event.kind === 'end') return;
      const { dx, dy, tracer, particle } = event;
      const stepper = tracer ?? particle;
      const swaps = event.kind === 'exchange';
      const name = dy !== 0 ? ['sideRate', 'sideSwap'] : dx > 0 ? ['p', 'pSwap'] : ['q', 'qSwap'];
      const legal =
        places[stepper] === `${event.x} ${event.y}` &&
        Math.abs(dx) + Math.abs(dy) === (swaps ? swapDistance : 1) &&
        (tracers[stepper]?.[name[Number(swaps)]] ?? !swaps) > 0 &&
        (!swaps || particle >= tracers.length) &&
        (Math.abs(dx) < 2 || !places.includes(`${(event.x + dx / 2 + length) % length} 1`));
      if (!legal) faults.push(event);
    });
    expect(faults).toEqual([]);
  }));

test('an engine goes on from what it saved with the same events, and restarts as a new one would', () =>
  forAnyRules(50, async ({ source }) => {
    const [{ model, params }] = await collect(source(1e-9));
    const create = (saved) => (model === 'ssep1d' ? createRingEngine : createChannelEngine)(params, 5, saved);
    const engine = create();
    for (const time of [0, 3.3, 70]) {
      rowsUpTo(engine, time);
      const resumed = create(structuredClone(engine.save()));
      expect(resumed.start()).toEqual(engine.start());
      expect(rowsUpTo(resumed, time + 60)).toBe(rowsUpTo(engine, time + 60));
    }
    const fresh = create();
    for (const each of [engine, fresh]) each.restart(7);
    expect(engine.start()).toEqual(fresh.start());
    expect(rowsUpTo(engine, 20)).toBe(rowsUpTo(fresh, 20));
  }));
