import { lastValueFrom, map, of } from 'rxjs';
import { density, latticeStart, ssep1d, velocities, velocity } from 'tracerflow';
import { expect, test } from 'vitest';

test("a start event's tracers are honoured, or refused", async () => {
  const renamed = map((event) => (event.kind === 'start' ? { ...event, tracers: [3] } : event));
  for (const measurement of [velocity(), density()])
    await expect(lastValueFrom(ssep1d({}, { time: 1 }).pipe(renamed, measurement))).rejects.toThrow(
      /tracers must be particle 0/,
    );
  const own = of(
    latticeStart({ model: 'own', params: { length: 6 }, x: [0, 2, 3], tracers: 2 }),
    { kind: 'exchange', time: 1, index: 0, tracer: 1, particle: 2, x: 2, y: 1, dx: 1, dy: 0 },
    { kind: 'end', time: 4, index: 1 },
  );
  expect((await lastValueFrom(own.pipe(velocities()))).map(({ value }) => value)).toEqual([0, 0.25]);
  expect((await lastValueFrom(own.pipe(density()))).map(({ value }) => value)).toEqual([0, 0, 0, 0.75, 0.25]);
});
