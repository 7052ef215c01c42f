// Every family of trials. A new model needs a function that draws its systems, its quantities, and a line here.

import { COLLOID_QUANTITIES, drawColloids } from './colloids.js';
import { DISK_QUANTITIES, drawDisks } from './disks.js';
import { diffusion, msd, PLAIN, SHARPENED } from './lattice/built-in.js';
import { autocorrelation, CUSTOM, windowed } from './lattice/custom.js';
import { ensembleTrial } from './lattice/ensembles.js';
import { drawLattice, type LatticeSystem, ORDINARY, RARE } from './lattice/systems.js';
import { type Protocol, type Quantity, type System, simulatedTrial } from './protocols.js';
import type { Random } from './random.js';
import { drawRules, ORDINARY_RULES, RARE_RULES, ruleQuantities } from './rules/systems.js';
import { bursts, gaussian, logNormal, seriesTrial } from './series.js';
import { blurred, brownian, persistent, singleFile, tracksTrial } from './tracks.js';
import type { Family } from './trial.js';

type Trials = Partial<Record<Protocol, number>>;

/** One family for each protocol that is given a number of trials. */
function simulated<Of extends System>(
  name: string,
  drawSystem: (random: Random) => Of,
  quantities: Quantity<Of>[],
  trials: Trials,
): Family[] {
  return Object.entries(trials).map(([protocol, count]) => ({
    name: `${name}/${protocol}`,
    trials: count,
    draw: (random) => simulatedTrial(drawSystem, quantities, protocol as Protocol, random),
  }));
}

const ordinary = (random: Random): LatticeSystem => drawLattice(ORDINARY, random);
const rare = (random: Random): LatticeSystem => drawLattice(RARE, random);
const anyLattice = (random: Random): LatticeSystem => random.pick([ordinary, rare])(random);

const TRIALS: Trials = { fixed: 200, precision: 200, few: 100, many: 40 };

export const FAMILIES: Family[] = [
  ...simulated('plain', ordinary, PLAIN, TRIALS),
  ...simulated('plain-rare', rare, PLAIN, TRIALS),
  ...simulated('sharpened', ordinary, SHARPENED, TRIALS),
  ...simulated('sharpened-rare', rare, SHARPENED, TRIALS),
  ...Object.entries({ rules: ORDINARY_RULES, 'rules-rare': RARE_RULES }).flatMap(([name, kinds]) =>
    [false, true].flatMap((sharpen) =>
      simulated(
        `${name}-${sharpen ? 'sharpened' : 'plain'}`,
        (random) => drawRules(kinds, random),
        ruleQuantities(sharpen),
        TRIALS,
      ),
    ),
  ),
  ...simulated('custom', ordinary, CUSTOM, TRIALS),
  ...simulated('custom-rare', rare, CUSTOM, TRIALS),
  ...simulated('diffusion', anyLattice, [diffusion(false), diffusion(true)], { ...TRIALS, many: 110 }),
  ...simulated('lags', anyLattice, [msd, autocorrelation], TRIALS),
  ...simulated('windowed', anyLattice, [windowed], { fixed: 150, few: 100 }),
  ...simulated('disks', drawDisks, DISK_QUANTITIES, TRIALS),
  ...simulated('colloids', drawColloids, COLLOID_QUANTITIES, TRIALS),
  { name: 'ensembles/fixed', trials: 300, draw: (random) => ensembleTrial(false, random) },
  { name: 'ensembles/precision', trials: 200, draw: (random) => ensembleTrial(true, random) },
  ...Object.entries({ gaussian, 'log-normal': logNormal, bursts }).flatMap(([name, draw]): Family[] => [
    { name: `series-${name}/fixed`, trials: 500, draw: (random) => seriesTrial(draw(random), false, random) },
    { name: `series-${name}/precision`, trials: 300, draw: (random) => seriesTrial(draw(random), true, random) },
  ]),
  ...Object.entries({ brownian: [brownian], memory: [blurred, singleFile, persistent] }).flatMap(
    ([name, motions]): Family[] =>
      ['single', 'pooled'].map((protocol) => ({
        name: `tracks-${name}/${protocol}`,
        trials: 100,
        draw: (random) => tracksTrial(random.pick(motions)(random), protocol === 'pooled', random),
      })),
  ),
];
