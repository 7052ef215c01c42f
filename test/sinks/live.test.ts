import { once } from 'node:events';
import { get } from 'node:http';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Follower } from '../../src/events/follower.js';
import { packetsOf } from '../../src/events/stream.js';
import { density } from '../../src/operators/density.js';
import { measure } from '../../src/operators/measure.js';
import { velocity } from '../../src/operators/tracer/velocity.js';
import { live } from '../../src/runs/live.js';
import { ClipRecorder } from '../../src/sinks/live/clip-recorder.js';
import { LiveServer } from '../../src/sinks/live/server.js';
import { record } from '../../src/sinks/record.js';
import { defineLattice } from '../../src/sources/define-lattice.js';
import { disks } from '../../src/sources/disks.js';
import { ssep1d, ssep2d } from '../../src/sources/lattice.js';
import { replay } from '../../src/sources/replay.js';
import { cliJson, expectRefusal, scratchFolder } from '../helpers.js';

const request = (url, options = {}) =>
  new Promise((resolve, reject) => get(url, { agent: false, ...options }, resolve).on('error', reject));

async function openServer() {
  const server = new LiveServer();
  onTestFinished(() => server.close());
  return { server, url: await server.listen(0) };
}

async function firstClip(source, watchFrom = 0) {
  const clips = [];
  let recorder: ClipRecorder;
  await packetsOf(source).forEach((packet) => {
    if (packet.kind === 'start') recorder = new ClipRecorder(packet, (clip) => clips.push(clip));
    else if (packet.kind === 'end') recorder.flush();
    else recorder.see(packet, packet.until > watchFrom);
  });
  return clips[0];
}

describe('the clip recorder', () => {
  it.each([0, 2000])('films a lattice as its events move it, watched from time %i', async (watchFrom) => {
    const source = ssep1d({ length: 21, particles: 9, epsilon: 0.5 }, { seed: 1, time: 20 + 3 * watchFrom });
    const [{ configuration }, ...events] = await lastValueFrom(source.pipe(toArray()));
    const { stills } = await firstClip(source, watchFrom);
    expect(stills).toHaveLength(60);
    expect(stills[0].time).toBeGreaterThanOrEqual(watchFrom);
    const x = [...configuration.x];
    let next = 0;
    for (const { time, ids, x: offsets } of stills) {
      for (; events[next].time <= time; next++) {
        const event = events[next];
        if (event.kind === 'exchange') x[0] += event.dx;
        x[event.particle] += event.kind === 'exchange' ? -event.dx : event.dx;
      }
      expect(offsets).toEqual(ids.map((id) => ((x[id] - x[0] + 10 + 21e6) % 21) - 10));
    }
  });

  it.each(['run', 'replay'])('films the letters of a %s in which particles come, go and change', async (kind) => {
    const rules = { 'R. -> .R': { right: 10 }, 'R -> L': 20, 'L -> R': 20, '. -> a': 10, 'a -> b': 30, 'b -> .': 30 };
    const source = defineLattice({ name: 'mine', params: { length: 21 }, counts: { R: 1 }, rules })(
      {},
      { seed: 1, time: 1 },
    );
    const log = join(scratchFolder(), 'run.log');
    const [, ...events] = await lastValueFrom(source.pipe(record(log), toArray()));
    const { stills, keys } = await firstClip(kind === 'run' ? source : replay(log));
    expect(keys.map(({ letter }) => letter).join('')).toBe('RLab');
    expect(stills).toHaveLength(60);
    const sites = [...'R'.padEnd(21, '.')];
    const places = new Map();
    let next = 0;
    for (const { time, origin, ids, x, letters } of stills) {
      for (; events[next].time <= time; next++) {
        const event = events[next];
        if (event.kind === 'change') sites[event.x] = event.to;
        else [sites[event.x], sites[(event.x + 1) % 21]] = ['.', 'R'];
      }
      const filmed = Array(21).fill('.');
      for (const [row, offset] of [0, ...x].entries()) filmed[(origin + offset + 21) % 21] = letters[row];
      expect(filmed).toEqual(sites);
      // The bath never hops, so an id that moves has been used twice.
      for (const [row, id] of ids.entries()) {
        const site = (origin + x[row] + 21) % 21;
        expect(places.get(id) ?? site).toBe(site);
        places.set(id, site);
      }
    }
    expect(places.size).toBeGreaterThan(40);
  });

  it('films disks between their walls, and never overlapping the tracer', async () => {
    const { stills, edges } = await firstClip(disks({ length: 20, particles: 12 }, { seed: 1, time: 100 }));
    expect(edges).toEqual([
      { y: -1.025, wall: true },
      { y: 1.025, wall: true },
    ]);
    for (const { x, y, tracerY } of stills) {
      expect(x).toHaveLength(12);
      expect(Math.min(...x.map((offset, row) => Math.hypot(offset, y[row] - tracerY)))).toBeGreaterThan(0.999);
      expect(Math.max(...y.map(Math.abs))).toBeLessThan(0.526);
    }
  });

  it('sends only the surroundings of the tracer in a large system', async () => {
    const { stills, whole } = await firstClip(
      ssep2d({ length: 300, width: 100, particles: 15_000 }, { seed: 1, time: 0.3 }),
    );
    expect(whole).toBe(false);
    expect(stills[0].ids.length).toBeGreaterThan(900);
    expect(stills[0].ids.length).toBeLessThan(1250);
  });
});

describe('the follower', () => {
  it.each([5, 2000])('knows where %i particles are after whole batches', async (particles) => {
    const source = ssep2d(
      { length: particles, width: 3, particles, probeColumn: 1 },
      { seed: 1, time: 2e4 / particles },
    );
    let follower: Follower;
    await packetsOf(source).forEach((packet) => {
      if (packet.kind === 'start') follower = new Follower(packet);
      else if (packet.kind !== 'end') follower.follow(packet);
    });
    let [x, y] = [[], []];
    await source.forEach((event) => {
      if (event.kind === 'start') [x, y] = [[...event.configuration.x], [...event.configuration.y]];
      if (event.kind === 'hop')
        [x[event.particle], y[event.particle]] = [(event.x + event.dx + particles) % particles, event.y + event.dy];
    });
    const { configuration } = follower.restart();
    expect([...configuration.y]).toEqual(y);
    expect([...configuration.x]).toEqual(x.map((column, id) => (y[id] === 4 ? (x[0] + 1) % particles : column)));
  });
});

describe('the server', () => {
  it('serves its own page to its own host, and nothing else', async () => {
    const { server, url } = await openServer();
    expect(server.server.address().address).toBe('127.0.0.1');
    const status = async (options) => (await request(url, options)).resume().statusCode;
    for (const host of ['127.0.0.1', 'localhost:9000']) expect(await status({ headers: { host } })).toBe(200);
    for (const host of ['example.test', 'localhost.example.test'])
      expect(await status({ headers: { host } })).toBe(403);
    for (const path of ['/package.json', '/live/server.js', '/report/figure/../../files.js'])
      expect(await status({ path })).toBe(404);
    expect(await status({ method: 'POST' })).toBe(405);
  });

  it('piles nothing up for a viewer who has stopped reading, and still closes', async () => {
    const { server, url } = await openServer();
    (await request(`${url}events`)).on('error', () => undefined).pause();
    for (let sent = 0; sent < 100; sent++) server.send('state', { filler: 'x'.repeat(500_000) });
    expect([...server.viewers][0].writableLength).toBeLessThan(3e6);
    await server.close();
    await expect(request(url)).rejects.toThrow(/ECONNREFUSED/);
  });
});

describe('live', () => {
  const measurements = { velocity: velocity(), density: density() };

  it('gives the bits of measure, and leaves the final estimate with its viewer', async () => {
    const source = ssep2d({}, { seed: 1, time: 3e4 });
    const viewing = [];
    const watch = async (url) => (await (await request(`${url}events`)).toArray()).join('');
    const leave = async (url) => (await request(`${url}events`)).destroy();
    const result = await lastValueFrom(
      source.pipe(live(measurements, { onListening: (url) => viewing.push(watch(url), leave(url)) })),
    );
    expect(result).toEqual(await lastValueFrom(source.pipe(measure(measurements))));
    const [messages] = await Promise.all(viewing);
    const last = JSON.parse(messages.trimEnd().split('data: ').at(-1));
    expect(last).toMatchObject({ finished: true, status: 'Finished: time 30000' });
    expect(last.history[0].panels[0].series[0].points.at(-1).value).toBe(result.measurements.velocity.value);
  });

  it('frees its port when unsubscribed', async () => {
    const onListening = vi.fn();
    const subscription = ssep1d().pipe(live(measurements, { onListening })).subscribe();
    await vi.waitFor(() => expect(onListening).toHaveBeenCalled(), 30_000);
    subscription.unsubscribe();
    await vi.waitFor(() => expect(request(onListening.mock.calls[0][0])).rejects.toThrow(/ECONNREFUSED/), 30_000);
  });

  it('refuses a port in use, a bad port, and a port without a page', async () => {
    const blocker = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => blocker.close());
    await once(blocker, 'listening');
    const { port } = blocker.address();
    await expect(lastValueFrom(ssep1d().pipe(live(measurements, { port })))).rejects.toThrow(/in use/);
    expectRefusal(`run ssep1d --live --port ${port}`, new RegExp(`port ${port}: it is in use`));
    expect(() => live(measurements, { port: 70_000 })).toThrow(/port must be a whole number/);
    expectRefusal('run ssep1d --port 8000', /add --live/);
  });

  it('changes nothing in a replay', () => {
    const log = join(scratchFolder(), 'run.log');
    const run = cliJson(['run', 'ssep1d', '--time', '2000', '--record', log]);
    expect(cliJson(['replay', log, '--live']).measurements).toEqual(run.measurements);
  });
});
