import { lastValueFrom } from 'rxjs';
import { density, measure, ssep1d, velocity } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { eventStream } from '../../../src/events/stream.js';
import { createChannelEngine, createRingEngine } from '../../../src/sources/lattice/engine.js';
import { generatorState } from '../../../src/sources/seed.js';
import { runEngine } from '../../../src/sources/simulate.js';
import { collect, expectAgreement } from '../../helpers.js';

describe('randomness', () => {
  test('the generator is xoshiro256++', () => {
    const word = (value) => BigInt.asUintN(64, value);
    const rotate = (value, bits) => word((value << bits) | (value >> (64n - bits)));
    const seeds = new BigUint64Array(Uint8Array.from(generatorState(7)).buffer);
    const states = [0, 1, 8, 9].map((first) => [0, 2, 4, 6].map((offset) => seeds[first + offset]));
    const next = (s) => {
      const [output, shifted] = [word(rotate(word(s[0] + s[3]), 23n) + s[0]), word(s[1] << 17n)];
      s[2] ^= s[0];
      s[3] ^= s[1];
      s[1] ^= s[2];
      s[0] ^= s[3];
      s[2] ^= shifted;
      s[3] = rotate(s[3], 45n);
      return output;
    };
    // Placing the one particle draws the first 32 words, and uses the last of them.
    const { spare } = createRingEngine({ length: 2, particles: 1, p: 1, q: 1, epsilon: 0 }, 7).save().draws;
    expect([...new BigUint64Array(spare.buffer)]).toEqual(
      Array.from({ length: 31 }, (_, draw) => next(states[draw % 4])),
    );
  });

  const waitsOf = async (seed, time) => {
    const events = await collect(ssep1d({ particles: 0, p: 0.6, q: 0.4 }, { seed, time }));
    return events.slice(1, -1).map((event, before) => ({ wait: event.time - events[before].time, dx: event.dx }));
  };

  test('waiting times are exponential', async () => {
    const waits = (await waitsOf(1, 2e5)).map(({ wait }) => wait).sort((a, b) => a - b);
    const distance = waits.reduce(
      (most, wait, rank) => Math.max(most, Math.abs(1 - Math.exp(-wait) - rank / waits.length)),
      0,
    );
    // Kolmogorov's statistic passes 1.95 once in a thousand.
    expect(distance * Math.sqrt(waits.length)).toBeLessThan(1.95);
  });

  test('neighbouring seeds are uncorrelated, at every small lag', async () => {
    const count = 20_000;
    const runs = await Promise.all([0, 1, 2, 3].map((seed) => waitsOf(seed, 21_000)));
    for (const standardise of [({ wait }) => wait - 1, ({ dx }) => (dx - 0.2) / Math.sqrt(0.96)]) {
      const series = runs.map((run) => run.map(standardise));
      for (let seed = 0; seed < 3; seed++) {
        for (let lag = -16; lag <= 16; lag++) {
          let sum = 0;
          for (let at = 16; at < count + 16; at++) sum += series[seed][at] * series[seed + 1][at + lag];
          expect(Math.abs(sum) / Math.sqrt(count)).toBeLessThan(4.5);
        }
      }
    }
  });
});

describe('late in a run', () => {
  test('counters and the clock stay right past 2^32 events and time 1e10', async () => {
    const params = { length: 9, width: 3, particles: 10, p: 1.5, q: 0.5, tracerRow: 2 };
    const runFrom = (time, events) => {
      const saved = createChannelEngine(params, 1).save();
      const engine = createChannelEngine(params, 1, { ...saved, time, events });
      const stops = [time + 2e4];
      const source = eventStream(runEngine(engine, { nextStop: () => stops.pop() }));
      return lastValueFrom(source.pipe(measure({ velocity: velocity(), density: density() })));
    };
    const [early, late] = [await runFrom(0, 0), await runFrom(1e10, 2 ** 32 - 1000)];
    expect(late.events - (2 ** 32 - 1000)).toBe(early.events);
    expect(late.measurements.velocity.value).toBe(early.measurements.velocity.value);
    for (const [site, bin] of late.measurements.density.entries())
      expect(bin.value).toBeCloseTo(early.measurements.density[site].value, 7);
  });

  test('a slow tracer is run to time 1e10', async () => {
    const estimate = await lastValueFrom(
      ssep1d({ particles: 0, p: 3e-5, q: 1e-5 }, { seed: 1, time: 1e10 }).pipe(velocity()),
    );
    expectAgreement(estimate, 2e-5, { maxError: 1e-7 });
  });
});
