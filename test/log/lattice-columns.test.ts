import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { record, replay, velocities } from 'tracerflow';
import { expect, test } from 'vitest';
import { asLattice } from '../../src/models/lattice.js';
import { collect, scratchFolder } from '../helpers.js';
import { forAnyRules } from '../sources/lattice/any-rules.js';

test('a log gives its events back, and has format 2 only for moves that format 1 lacks', () => {
  const path = join(scratchFolder(), 'run.log');
  return forAnyRules(40, async ({ source }) => {
    const events = await collect(source(10).pipe(record(path, { overwrite: true })));
    expect(await collect(replay(path))).toEqual(events);
    const { sides, swapDistance, tracers } = asLattice(events[0].params);
    const isNew = ({ pSwap, qSwap, sideRate }, id) =>
      sideRate > 0 || ((swapDistance > 1 || id > 0) && pSwap + qSwap > 0);
    expect(readFileSync(path)[15]).toBe(sides === 'periodic' || tracers.some(isNew) ? 2 : 1);
    const live = await lastValueFrom(
      source(10).pipe(record(path, { overwrite: true, tracerOnly: true }), velocities()),
    );
    expect(await lastValueFrom(replay(path).pipe(velocities()))).toEqual(live);
  });
});
