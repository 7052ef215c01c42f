import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { lastValueFrom, tap } from 'rxjs';
import { measure, replay, ssep1d } from 'tracerflow';
import { expect, test, vi } from 'vitest';
import { resultsOf } from '../../../src/runs/path.js';
import { scratchFolder } from '../../helpers.js';
import { logOf, measurements, system } from './recorded.js';

function follow(path) {
  const seen = { time: 0 };
  const note = tap(({ time }) => {
    seen.time = time;
  });
  return { seen, done: lastValueFrom(replay(path, { follow: true }).pipe(note, measure(measurements))) };
}

test('a follower waits for the file, through a kill and a resume that writes other chunks, and ends with the log', async () => {
  const [first, again] = [await logOf(1), await logOf(1, true)];
  const path = join(scratchFolder(), 'run.log');
  const { seen, done } = follow(path);
  writeFileSync(path, first.bytes.subarray(0, 0.7 * first.bytes.length));
  await vi.waitUntil(() => seen.time > 2000, 30_000);
  writeFileSync(path, again.bytes.subarray(0, 0.2 * again.bytes.length));
  await sleep(300);
  expect(seen.time).toBeLessThan(6000);
  appendFileSync(path, again.bytes.subarray(0.2 * again.bytes.length));
  expect(await done).toEqual(first.result);
});

test("another run's log in its place is an error", async () => {
  const [one, other] = [await logOf(1), await logOf(2)];
  const path = join(scratchFolder(), 'run.log');
  writeFileSync(path, one.bytes.subarray(0, 0.7 * one.bytes.length));
  const { seen, done } = follow(path);
  await vi.waitUntil(() => seen.time > 0, 30_000);
  writeFileSync(path, other.bytes);
  await expect(done).rejects.toThrow(/replaced by the log of another run/);
});

test('the warm-up gives provisional estimates to a watcher, and the result stays as it is', async () => {
  const source = ssep1d(system, { seed: 1, time: 6000 });
  const early = [];
  const watched = await lastValueFrom(
    resultsOf(source, measurements, { warmUp: 4000, watch: { provisional: (result) => early.push(result) } }),
  );
  expect(watched).toEqual(await lastValueFrom(resultsOf(source, measurements, { warmUp: 4000 })));
  expect(early.at(-1)).toMatchObject({ warmUp: 0, measurements: { velocity: { converged: true } } });
  expect(early.at(-1).time).toBeLessThan(4000);
});
