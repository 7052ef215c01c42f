import { Code } from '../../../src/events/batch.js';
import { disksModel } from '../../../src/models/disks.js';
import { createDisksEngine } from '../../../src/sources/disks/engine.js';

/** The engine's events up to `limit`, as plain rows. */
export function rowsUntil(engine, limit) {
  const rows = [];
  for (let batch = engine.advance(limit); batch; batch = engine.advance(limit)) {
    for (let row = 0; row < batch.count; row++) {
      const [code, time, particle, other] = [batch.code[row], batch.time[row], batch.particle[row], batch.other[row]];
      const head = { code, time, index: batch.first + row };
      if (code === Code.frame) {
        const [x, y, vx, vy] = ['x', 'y', 'vx', 'vy'].map((name) =>
          batch.frames[name].slice(particle, particle + other),
        );
        rows.push({ ...head, x, y, vx, vy });
      } else {
        const [x, y, offset, px, py] = [batch.x[row], batch.y[row], batch.offset[row], batch.px[row], batch.py[row]];
        rows.push({ ...head, particle, other, x, y, offset, px, py });
      }
    }
  }
  return rows;
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Each disk's radius and the mass of its collisions, from the definitions of the parameters. */
function bodiesOf(params) {
  const { tracers = 1, particles, integrator, gamma, dt } = params;
  const entries = Array.isArray(tracers) ? tracers : Array(tracers).fill({});
  const all = [...entries.map((entry) => ({ ...params, ...entry })), ...Array(particles).fill({})];
  const bodies = all.map(({ tracerDiameter = 1, tracerDrag = tracerDiameter, tracerMass = tracerDrag }) => [
    tracerDiameter / 2,
    integrator === 'brownian' ? (gamma * tracerDrag * dt) / 2 : tracerMass,
  ]);
  return { radius: bodies.map(([radius]) => radius), mass: bodies.map(([, mass]) => mass) };
}

/**
 * Follows a run by brute force, sharing nothing with the kernel: from each frame it flies all disks from event to
 * event, and tries every pair and image along every straight piece. Returns the worst fault of each kind.
 */
export function audit(input, seed, steps) {
  const { dt } = disksModel.parse(input);
  const params = disksModel.parse({ ...input, frameInterval: dt });
  const { length, width, walls } = params;
  const { radius, mass } = bodiesOf(params);
  const energy = ({ vx, vy }) => sum(vx.map((v, id) => mass[id] * (v * v + vy[id] ** 2)));
  const momentum = ({ vx }) => sum(vx.map((v, id) => mass[id] * v));
  const engine = createDisksEngine(params, seed);
  const faults = { overlap: 0, escape: 0, contact: 0, place: 0, energy: 0, momentum: 0, order: 0, counts: 0 };
  const seen = { collisions: 0, walls: 0, overtakes: 0, crossings: 0 };
  const note = (name, size) => {
    faults[name] = Math.max(faults[name], size);
  };
  const image = (dx) => dx - length * Math.round(dx / length);
  const copy = ({ x, y, vx, vy }) => ({ x: x.slice(), y: y.slice(), vx: vx.slice(), vy: vy.slice() });
  const cells = (x) => x.map((value, id) => Math.floor(id === 0 ? value : (x[0] - value) / length));

  let before = engine.start().configuration;
  let disks = copy(before);
  let now = 0;
  let cell = cells(disks.x);
  // A disk level with the tracer at the start counts as ahead of it.
  for (let id = 1; id < cell.length; id++) cell[id] = -1;

  function flyTo(time) {
    const { x, y, vx, vy } = disks;
    const span = time - now;
    note('order', -span);
    for (let a = 0; a < x.length; a++) {
      for (let b = 0; b < a; b++) {
        const dx = x[b] - x[a];
        const dy = y[b] - y[a];
        const wx = vx[b] - vx[a];
        const wy = vy[b] - vy[a];
        const contact = radius[a] + radius[b];
        const firstLap = Math.ceil((Math.min(dx, dx + wx * span) - contact) / length);
        for (let lap = firstLap; lap * length < Math.max(dx, dx + wx * span) + contact; lap++) {
          const near = dx - lap * length;
          const nearest = Math.min(span, Math.max(0, -(near * wx + dy * wy) / (wx * wx + wy * wy)));
          note('overlap', contact - Math.sqrt((near + wx * nearest) ** 2 + (dy + wy * nearest) ** 2));
        }
      }
    }
    for (let id = 0; id < x.length; id++) {
      x[id] += vx[id] * span;
      y[id] += vy[id] * span;
      note('escape', Math.abs(y[id]) + radius[id] - width / 2);
    }
    now = time;
  }

  function impact({ code, particle, other, x, y, offset, px, py }) {
    note('place', Math.hypot(image(x - disks.x[particle]), y - disks.y[particle]));
    note('place', Math.abs(image(offset - disks.x[particle] + disks.x[0])));
    note('place', Number(!(x >= 0 && x < length && offset >= -length / 2 && offset < length / 2)));
    disks.vx[particle] += px / mass[particle];
    disks.vy[particle] += py / mass[particle];
    if (code === Code.wall) {
      seen.walls++;
      note('contact', Math.abs(Math.abs(y) + radius[particle] - width / 2) + Number(py * y > 0));
      return;
    }
    seen.collisions++;
    const [dx, dy] = [image(disks.x[particle] - disks.x[other]), disks.y[particle] - disks.y[other]];
    const push = Math.hypot(px, py);
    // The push is along the line of centres, apart, and the disks touch.
    const contact = radius[particle] + radius[other];
    note('contact', Math.hypot(dx - (contact * px) / push, dy - (contact * py) / push));
    note('order', Number(particle >= other));
    disks.vx[other] -= px / mass[other];
    disks.vy[other] -= py / mass[other];
  }

  function frame(next) {
    for (const [id, x] of next.x.entries()) note('place', Math.hypot(x - disks.x[id], next.y[id] - disks.y[id]));
    if (walls === 'specular') note('energy', Math.abs(energy(disks) / energy(before) - 1));
    if (walls !== 'speedmap') note('momentum', Math.abs(momentum(disks) - momentum(before)));
    const expected = cells(next.x);
    if (params.integrator === 'brownian') cell[0] = expected[0];
    note('counts', sum(expected.map((value, id) => Math.abs(value - cell[id]))));
    [before, disks, cell] = [next, copy(next), expected];
  }

  flyTo(0);
  for (const row of rowsUntil(engine, steps * dt)) {
    flyTo(row.time);
    if (row.code === Code.frame) frame(row);
    else if (row.code === Code.collision || row.code === Code.wall) impact(row);
    else if (row.code === Code.overtake) {
      seen.overtakes++;
      cell[row.particle] += row.other;
    } else {
      seen.crossings++;
      note('counts', Math.abs(row.x - cell[0] - Math.max(row.other, 0)));
      cell[0] += row.other;
    }
  }
  return { faults, seen };
}
