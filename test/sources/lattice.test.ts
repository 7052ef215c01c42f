import fc from 'fast-check';
import { connect, delay, filter, firstValueFrom, lastValueFrom, skip, take, takeUntil } from 'rxjs';
import { InputError, ssep1d, ssep2d, warmUp } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { collect } from '../helpers.js';
import { anyLattice, walk } from './lattice/systems.js';

test('every event is a legal move from the configuration before it', async () => {
  const property = fc.asyncProperty(anyLattice, fc.nat(), async ({ params, source }, seed) => {
    const { length, width = 1, particles, probeColumn } = params;
    const events = await collect(source({ seed, time: 15 }));
    expect(events.slice(1).map(({ index }) => index)).toEqual([...events.slice(1).keys()]);
    expect(events.at(-1)).toMatchObject({ kind: 'end', time: 15 });
    const faults = [];
    walk(events, ({ x, y }, duration, event) => {
      const mover = event.kind === 'exchange' ? 0 : event.particle;
      const legal =
        duration >= 0 &&
        new Set(x.map((column, id) => `${column} ${y[id]}`)).size === particles + 1 &&
        y.every(
          (row, id) => row >= 1 && (row <= width || (row === width + 1 && x[id] === (x[0] + probeColumn) % length)),
        ) &&
        (event.kind === 'end' ||
          (x[mover] === event.x && y[mover] === event.y && Math.abs(event.dx) + Math.abs(event.dy) === 1));
      if (!legal) faults.push(event);
    });
    expect(faults).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

describe('a source', () => {
  test('is cold, even when its seed is drawn', async () => {
    const source = ssep1d({}, { time: 2 });
    const events = await collect(source);
    expect(await collect(source)).toEqual(events);
    expect(await collect(ssep1d({}, { time: 2, seed: events[0].seed }))).toEqual(events);
    expect(await collect(ssep1d({}, { time: 2, seed: events[0].seed + 1 }))).not.toEqual(events);
  });

  test('without a time runs until it is unsubscribed, and lets timers fire', async () => {
    expect(
      await collect(
        ssep1d().pipe(
          filter(({ kind }) => kind === 'exchange'),
          take(3),
        ),
      ),
    ).toHaveLength(3);
    expect(
      (
        await lastValueFrom(
          ssep2d().pipe(connect((events) => events.pipe(takeUntil(events.pipe(skip(1), take(1), delay(20)))))),
        )
      ).kind,
    ).toBe('hop');
  });

  test('of a million sites starts with every particle on a site of its own', async () => {
    const { configuration } = await firstValueFrom(ssep2d({ length: 100_000, width: 10, particles: 600_000 }));
    expect(new Set(configuration.x.map((x, id) => 10 * x + configuration.y[id])).size).toBe(600_001);
  });

  test.each([
    [() => ssep2d({ particles: 405 }), /particles must be at most 404/],
    [() => ssep2d({ p: -1 }), /p must be a number from 0 to 1e6; got -1/],
    [() => ssep1d({ q: NaN }), /q must be .* got NaN/],
    [() => ssep1d({ length: 10.5 }), /length must be a whole number/],
    [() => ssep1d({ lenght: 10 }), /no parameter "lenght"; it takes length/],
    [() => ssep2d({ length: 1e6, width: 5 }), /at most 4000000 sites/],
    [() => ssep2d({ tracerRow: 6 }), /tracerRow must be .* 1 to the width/],
    [() => ssep2d({ tracerRow: 5, probeColumn: 0 }), /cannot be reached/],
    [() => ssep1d({}, { time: -1 }), /time must be/],
    [() => ssep1d({}, { seed: 1.5 }), /seed must be a whole number/],
    [() => ssep1d({}, { sead: 1 }), /no parameter "sead"/],
    [() => ssep1d({}, { time: 10 }).pipe(warmUp(10)), /warmUp must be shorter than the run/],
  ])('refuses bad input at once: %s', (make, message) => {
    expect(make).toThrow(message);
    expect(make).toThrow(InputError);
  });
});
