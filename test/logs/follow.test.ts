import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { lastValueFrom, map, tap } from 'rxjs';
import { density, measure, record, replay, ssep1d, velocity } from 'tracerflow';
import { expect, test, vi } from 'vitest';
import { resultsOf } from '../../src/runs/path.js';
import { scratchFolder, startCli } from '../helpers.js';

const system = { length: 30, particles: 10 };
const measurements = { velocity: velocity(), density: density() };

/** The bytes of a finished log. As objects, the same events fall into other chunks. */
async function logOf(seed, asObjects = false) {
  const path = join(scratchFolder(), 'whole.log');
  const source = ssep1d(system, { seed, time: 6000 }).pipe(asObjects ? map((event) => event) : (events) => events);
  const result = await lastValueFrom(source.pipe(record(path), measure(measurements)));
  return { bytes: readFileSync(path), result };
}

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

test('Ctrl-C gives the result so far, and the process ends', async () => {
  const { bytes } = await logOf(1);
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'run.log'), bytes.subarray(0, 0.7 * bytes.length));
  const { child, output, done } = startCli('replay run.log --follow --live --json', { cwd });
  await vi.waitUntil(() => output.stderr.includes('Live view'), 60_000);
  const page = await fetch(`${/http\S+/.exec(output.stderr)[0]}events`);
  for await (const chunk of page.body) if (/Measuring: time [2-5]\d{3}/.test(Buffer.from(chunk))) break;
  child.kill('SIGINT');
  const { status, stdout } = await done;
  expect(status).toBe(130);
  expect(JSON.parse(stdout)).toMatchObject({ interrupted: true, measurements: { velocity: { converged: true } } });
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
