import { join } from 'node:path';
import fc from 'fast-check';
import { map } from 'rxjs';
import {
  bathCurrent,
  currentField,
  density,
  gap,
  rateProfile,
  record,
  replay,
  rowShare,
  timeAverage,
  totalCurrent,
  velocities,
  velocity,
} from 'tracerflow';
import { expect, test } from 'vitest';
import { collect, finalResult, scratchFolder } from '../../helpers.js';
import { LATTICES, PlainLattice, randomDefinitions, sourceOf } from '../../sources/rules/random-rules.js';

const [WARM_UP, TIME] = [3, 12];
const isBath = (letter) => /[a-z]/.test(letter);

const measurementsFor = (tracers) => ({
  velocity: velocity(),
  last: velocity({ particle: tracers - 1 }),
  velocities: velocities(),
  bathCurrent: bathCurrent(),
  totalCurrent: totalCurrent(),
  field: currentField(),
  density: density(),
  a: density({ of: 'a' }),
  T: density({ of: 'T' }),
  rows: rowShare(),
  ahead: timeAverage((state) => state.at(1, 1).charCodeAt(0) + Number(state.occupied(-1)) + state.at(0).charCodeAt(0)),
  changes: rateProfile((event) => event.kind === 'change'),
  ...(tracers > 1 && { gap: gap() }),
});

/** Visits each configuration after the warm-up, with its share of the measured time and the event that ends it. */
function walk([start, ...events], visit) {
  const lattice = new PlainLattice(start);
  let time = WARM_UP;
  for (const event of events) {
    if (event.time > WARM_UP) {
      visit(lattice, (event.time - time) / (TIME - WARM_UP), event);
      time = event.time;
    }
    if (event.kind !== 'end') lattice.apply(event);
  }
}

function byDefinition(events, found) {
  const sums = {};
  const add = (name, value) => {
    sums[name] = (sums[name] ?? 0) + Number(value);
  };
  const [{ tracers, params }] = events;
  const perTime = 1 / (TIME - WARM_UP);
  const byRow = found.density.length === params.length * params.width;
  walk(events, (lattice, share, event) => {
    const first = lattice.particle(0);
    const siteOf = ({ x, y }) => [first.x + x, byRow ? y : first.y + y];
    for (const [bin, place] of found.density.entries()) {
      const site = lattice.sites.get(lattice.key(...siteOf(place)));
      add(`density ${bin}`, share * isBath(site?.letter ?? '.'));
      for (const letter of 'aT') add(`${letter} ${bin}`, share * (site?.letter === letter && site.id > 0));
    }
    for (const [bin, { y }] of found.rows.entries()) add(`rows ${bin}`, share * (first.y === y));
    for (const [bin, { x }] of found.gap?.entries() ?? [])
      add(`gap ${bin}`, share * ((lattice.particle(1).x - first.x - x) % params.length === 0));
    const code = (x, y) => lattice.at(first.x + x, first.y + y).charCodeAt(0);
    add('ahead', share * (code(1, 1) + isBath(lattice.at(first.x - 1, first.y)) + code(0, 0)));

    const steps =
      {
        hop: [[event.particle, 1]],
        exchange: [
          [event.tracer, 1],
          [event.particle, -1],
        ],
      }[event.kind] ?? [];
    const stepOf = (wanted, along = event.dx) =>
      steps.reduce((sum, [id, sign]) => sum + (wanted(id) ? sign * along * perTime : 0), 0);
    const ofBath = (id) => id >= tracers.length;
    for (const id of tracers)
      add(
        `velocities ${id}`,
        stepOf((each) => each === id),
      );
    add(
      'velocity',
      stepOf((id) => id === 0),
    );
    add(
      'last',
      stepOf((id) => id === tracers.length - 1),
    );
    add('bathCurrent', stepOf(ofBath) / params.length);
    add('totalCurrent', stepOf(() => true) / params.length);
    for (const [bin, place] of found.changes.entries()) {
      const isAt = (x, y) => lattice.key(x, y) === lattice.key(...siteOf(place));
      add(`changes ${bin}`, perTime * (event.kind === 'change' && isAt(event.x, event.y)));
      const [dx, dy] = [Math.sign(event.dx), Math.sign(event.dy)];
      let ends = 0;
      for (let bond = 0; bond < Math.abs(event.dx + event.dy); bond++)
        for (const end of [bond, bond + 1]) ends += isAt(event.x + end * dx, event.y + end * dy) / 2;
      add(`along ${bin}`, ends * stepOf(ofBath, dx));
      if (params.width > 1) add(`across ${bin}`, ends * stepOf(ofBath, dy));
    }
  });
  return sums;
}

test('on random rules, each measurement is what its definition gives, live, through plain RxJS and from a log', async () => {
  const log = join(scratchFolder(), 'run.log');
  const property = fc.asyncProperty(randomDefinitions(LATTICES), async (definition) => {
    const source = sourceOf(definition, { seed: 1, time: TIME });
    const events = await collect(source.pipe(record(log, { overwrite: true })));
    const measured = async (from) =>
      (await finalResult(from, measurementsFor(events[0].tracers.length), WARM_UP)).measurements;
    const found = await measured(source);
    const all = { ...found, ...found.field };
    const wrong = Object.entries(byDefinition(events, found)).filter(([name, value]) => {
      const [measurement, bin] = name.split(' ');
      return !(Math.abs((bin ? all[measurement][bin] : all[measurement]).value - value) < 1e-9);
    });
    expect(wrong).toEqual([]);
    expect(JSON.stringify(await measured(source.pipe(map((event) => event))))).toBe(JSON.stringify(found));
    expect(JSON.stringify(await measured(replay(log)))).toBe(JSON.stringify(found));
    expect(JSON.stringify(await collect(replay(log)))).toBe(JSON.stringify(events));
  });
  await fc.assert(property, { seed: 1, numRuns: 40, endOnFailure: true });
});
