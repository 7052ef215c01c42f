import { filter, lastValueFrom, tap, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { diskMeasurements, velocityFromOvertakes, wallPressure } from '../../../src/operators/disks/index.js';
import { measure } from '../../../src/operators/measure.js';
import { disks } from '../../../src/sources/disks.js';
import { ssep1d } from '../../../src/sources/lattice.js';

const [length, time, bins] = [6, 3000, 6];
const source = disks({ length, width: 2.7, particles: 2, force: 0.5 }, { seed: 1, time });
const all = () =>
  Object.fromEntries(
    Object.entries(diskMeasurements).map(([name, make]) => [name, make(name === 'pressure' ? { bins } : {})]),
  );

describe('the measurements of disks', () => {
  it('are their definitions, counted plainly from the events', async () => {
    const events = await lastValueFrom(source.pipe(toArray()));
    const { measurements: got } = await lastValueFrom(source.pipe(measure(all())));
    const count = (kind, test = () => true) => events.filter((event) => event.kind === kind && test(event)).length;
    const net = count('overtake', (event) => event.regular) - count('overtake', (event) => !event.regular);
    const forward = count('crossing', (event) => event.direction > 0);

    expect(got.collisionRate.value).toBeCloseTo(count('collision') / time, 12);
    expect(got.overtakeRate.value).toBeCloseTo(net / time, 12);
    expect(got.velocityFromOvertakes.value).toBeCloseTo((0.25 + (length * net) / time) / 3, 12);
    expect(got.overtakesPerCollision.value).toBe(
      count('overtake') / count('collision', (event) => event.particle === 0),
    );
    expect(got.crossings).toMatchObject({ forward, backward: count('crossing') - forward });
    expect(got.crossings.q.value).toBeCloseTo(2 - (2 * forward) / count('crossing'), 12);
    for (const { x, value } of got.pressure) {
      const hits = events.filter(
        (event) => event.kind === 'wall' && event.particle > 0 && Math.abs(event.offset - x) < 0.5,
      );
      expect(value).toBeCloseTo(hits.reduce((sum, hit) => sum + Math.abs(hit.py), 0) / (2 * time), 12);
    }

    const letterOf = (event) =>
      event.kind === 'overtake'
        ? 'ir'[Number(event.regular)]
        : event.kind === 'collision' && event.particle === 0
          ? 'c'
          : '';
    const story = events.map(letterOf).join('');
    const table = got.overtakeIntervals;
    for (const kind of ['rr', 'ri', 'ir', 'ii']) {
      const intervals = story.match(new RegExp(`${kind[0]}c*(?=${kind[1]})`, 'g'));
      const [o, N] = [intervals.length, intervals.join('').length - intervals.length];
      expect(table[kind]).toMatchObject({ o, N, n: { value: N / o } });
    }
    const { rr, ri, ir } = table;
    expect(table.printedEpsilon.value).toBeCloseTo(((rr.o + ir.o) / (rr.N + ir.N) + ri.o / ri.N) / 2, 12);
  });

  it('give the same numbers after a plain operator', async () => {
    const plain = await lastValueFrom(
      source.pipe(
        tap(() => undefined),
        measure(all()),
      ),
    );
    expect(plain).toEqual(await lastValueFrom(source.pipe(measure(all()))));
  });

  it.each(Object.keys(diskMeasurements))('%s refuses a lattice, and a filtered stream', async (name) => {
    await expect(lastValueFrom(ssep1d({}, { time: 1 }).pipe(all()[name]))).rejects.toThrow(/needs disks/);
    const thinned = source.pipe(
      filter((event) => event.kind !== 'wall'),
      all()[name],
    );
    await expect(lastValueFrom(thinned)).rejects.toThrow(/filtered away/);
  });

  it('are exactly zero where there is no bath', async () => {
    const { measurements } = await lastValueFrom(disks({ particles: 0 }, { time: 100 }).pipe(measure(all())));
    for (const estimate of [measurements.collisionRate, measurements.overtakeRate, ...measurements.pressure]) {
      expect(estimate).toMatchObject({ value: 0, error: 0, converged: true });
    }
  });

  it('refuse the balance of forces with speedmap walls, and bad bins', async () => {
    const rough = disks({ walls: 'speedmap' }, { time: 1, onWarning: () => undefined });
    await expect(lastValueFrom(rough.pipe(velocityFromOvertakes()))).rejects.toThrow(/balance of forces/);
    expect(() => wallPressure({ bins: 0 })).toThrow(/bins must be/);
  });
});
