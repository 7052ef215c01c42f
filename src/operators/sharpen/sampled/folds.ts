// In the steady state F has the mean 0, so for any fixed J neither z − J⁻¹F nor v − ∇v · J⁻¹F has a bias. With the mean
// field's J most of their noise cancels. The totals hold what these exceed the mean field by, and last the sampled time.

import type { LatticeBatch } from '../../../events/batch.js';
import { binAt } from '../../../events/lattice/profile-sites.js';
import type { LatticeStart } from '../../../events/types.js';
import { doubting, type Estimate, exactly, type Profile } from '../../../statistics/estimate.js';
import { dot } from '../../../theory/exact/gmres.js';
import type { Variables } from '../../../theory/mean-field/variables.js';
import type { Fold } from '../../fold/fold.js';
import { joined } from '../../fold/nest.js';
import { countedLetters } from '../../lattice/counted-letters.js';
import { binsOf, corrected, exactValue, rangeOf } from '../folds.js';
import { unseenNoiseCheck } from '../unseen-noise.js';
import { displacedTime } from './plan.js';
import type { ConfigurationSampler } from './sampler.js';

/** A site that is nearly always empty, or full, owes its noise to rare visits, each of which may be many stays long. */
const STAYS_FOR_TRUST = 200;

/** Whether the tracer's mean step per time is the same in every configuration. */
function isConstant(variables: Variables, gradient: Float64Array, roundOff: number): boolean {
  const { states, size } = variables;
  const isLinear = states.every(({ moves }) =>
    moves.every(({ move }) => move.dx === 0 || move.rate.reads.length === 0),
  );
  const expected = (index: number): number => (index < size - states.length ? 0 : gradient[size - 1]);
  return isLinear && gradient.every((slope, index) => Math.abs(slope - expected(index)) <= roundOff);
}

export function sampledVelocity(sampler: ConfigurationSampler): Fold<Estimate, LatticeBatch> {
  const { plan, interval } = sampler;
  const { equations, field, response, rareEvents } = plan;
  const [base, gradient] = [equations.evaluate(field).velocity, equations.velocityGradient(field)];
  const potential = response.potential(gradient);
  const size = gradient.reduce((most, slope) => Math.max(most, Math.abs(slope)), 0);
  const exact = isConstant(equations.variables, gradient, 1e-15 * size);
  const effect = 1 + rangeOf(potential);
  return {
    needs: 'all',
    step: sampler.step,
    counts: sampler.counts,
    totals(time) {
      const { samples, velocity, drift } = sampler.sumsBefore(time);
      return Float64Array.of(interval * (velocity - base * samples + dot(potential, drift)), interval * samples);
    },
    result: (averages) =>
      exact
        ? exactValue(base, size)
        : unseenNoiseCheck(rareEvents, averages, effect)(corrected(base, averages.ratio(0, 1), size)),
  };
}

export function sampledDensity(
  sampler: ConfigurationSampler,
  start: LatticeStart,
  of?: string,
): Fold<Profile, LatticeBatch> {
  const { plan, interval } = sampler;
  const { equations, field, response, rareEvents } = plan;
  const { variables } = equations;
  const { isCounted, certain } = countedLetters(start, of);
  const densityOf = (z: Float64Array): Float64Array =>
    variables.densityOf(z, (letter) => isCounted[variables.kinetics.table.letters[letter].charCodeAt(0)] === 1);
  const base = densityOf(field);
  const { count, labelOf, siteOf } = binsOf(start);
  return {
    needs: 'all',
    step: sampler.step,
    counts: sampler.counts,
    totals(time) {
      const { samples, z, drift } = sampler.sumsBefore(time);
      const excess = response.to(drift).map((change, index) => interval * (z[index] - samples * field[index] + change));
      return joined(densityOf(excess), [interval * samples]);
    },
    result(averages) {
      if (certain !== undefined)
        return Array.from({ length: count }, (_, bin) => binAt(labelOf(bin), exactly(certain)));
      const stay = displacedTime(plan);
      const checked = unseenNoiseCheck(rareEvents, averages, stay);
      return averages
        .ratios(count, siteOf, () => base.length)
        .map((correction, bin) => {
          const estimate = checked(corrected(base[siteOf(bin)], correction, 1));
          const stays = (Math.min(estimate.value, 1 - estimate.value) * averages.duration) / stay;
          return binAt(labelOf(bin), stays < STAYS_FOR_TRUST ? doubting(estimate, 'sparse') : estimate);
        });
    },
  };
}
