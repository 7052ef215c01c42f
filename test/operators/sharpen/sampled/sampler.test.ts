import fc from 'fast-check';
import { lastValueFrom, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { packetsOf } from '../../../../src/events/stream.js';
import { kineticsOf } from '../../../../src/models/kinetics/kinetics.js';
import { Counts } from '../../../../src/operators/sharpen/sampled/counts.js';
import { ConfigurationSampler } from '../../../../src/operators/sharpen/sampled/sampler.js';
import { MeanFieldEquations } from '../../../../src/theory/mean-field/equations.js';
import { LATTICES, PlainLattice, randomDefinitions, sourceOf } from '../../../sources/rules/random-rules.js';

function variablesOf(variables, lattice) {
  const { table, width, sides } = variables.kinetics;
  const tracer = lattice.particle(0);
  const state = variables.states.findIndex(
    ({ letter, site }) => table.letters[letter] === tracer.letter && (sides === 'periodic' || site === tracer.y - 1),
  );
  const own = variables.states[state].site;
  const z = new Float64Array(variables.size);
  z[variables.ofState(state)] = 1;
  for (let site = 0; site < variables.sites; site++) {
    const letter = lattice.at((tracer.x % table.length) + Math.floor(site / width), tracer.y + (site % width) - own);
    const slot = variables.slots[table.letters.indexOf(letter)];
    if (slot >= 0 && site !== own) z[variables.ofSite(state, site) + slot] = 1;
  }
  return z;
}

test('for any rules, the counts give the sums of z, F and v over the configurations at the sampled times', async () => {
  const TIME = 8;
  const check = async (definition, interval) => {
    const source = sourceOf(definition, { seed: 1, time: TIME });
    const [start, ...events] = await lastValueFrom(source.pipe(toArray()));
    const equations = new MeanFieldEquations(kineticsOf(start.table));
    const sampler = new ConfigurationSampler(
      { counts: new Counts(equations.variables), interval },
      start,
      (state) => state,
    );
    await packetsOf(source).forEach((packet) => {
      if (packet.kind === 'lattice') sampler.step(packet);
    });
    const { samples, z, drift, velocity } = sampler.sumsBefore(TIME);
    expect(samples).toBe(TIME / interval);

    const lattice = new PlainLattice(start);
    const left = [velocity, ...z, ...drift];
    let taken = 0;
    for (const event of events) {
      const weight = Math.ceil(event.time / interval - 0.5) - taken;
      if (weight > 0) {
        const now = variablesOf(equations.variables, lattice);
        const exact = equations.evaluate(now);
        for (const [at, value] of [exact.velocity, ...now, ...exact.drift].entries()) left[at] -= weight * value;
      }
      taken += weight;
      if (event.kind !== 'end') lattice.apply(event);
    }
    expect(Math.max(...left.map(Math.abs))).toBeLessThan(1e-11 * samples);
  };
  const definitions = randomDefinitions([
    ...LATTICES,
    { length: 37, width: 1, sides: 'walls', counts: { T: 1, a: 6, b: 6 } },
  ]);
  await fc.assert(fc.asyncProperty(definitions, fc.constantFrom(1, 2 ** -6, 2 ** -12), check), {
    seed: 1,
    numRuns: 20,
  });
});
