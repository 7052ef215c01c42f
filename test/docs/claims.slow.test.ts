// Each test quotes a physical claim of the manual, and checks it with commands. Rewording the claim fails its test.
// The systems are as small as the claim allows, and exact where they can be.

import { describe, expect, test } from 'vitest';
import { cliJson, expectAgreement } from '../helpers.js';
import { textOf } from './pages.js';
import { userFolder } from './user-folder.js';

/** Declares the claims of a page. A check gets functions that give the measurements of a command in a user's folder. */
const claimsOf = (page) => (quotation, check) =>
  test(quotation, () => {
    expect(textOf(page).replace(/\s+/g, ' ')).toContain(quotation);
    const cwd = userFolder(page);
    const measured = (words) => cliJson(words, { cwd }).measurements;
    check({
      run: (words) => measured(`run ${words} --seed 1${/--times|--replicas/.test(words) ? ' --workers 1' : ''}`),
      theory: (words) => measured(`theory ${words}`),
      exact: (words) => measured(`theory ${words} --method exact`),
    });
  });

const ZERO = { value: 0, error: 0 };

/** By at least four standard errors. */
function expectAbove(higher, lower) {
  const message = `${higher.value} ± ${higher.error} against ${lower.value} ± ${lower.error}`;
  expect(higher.value - lower.value, message).toBeGreaterThan(4 * Math.hypot(higher.error, lower.error));
}

function expectBetween(value, low, high) {
  expect(value).toBeGreaterThan(low);
  expect(value).toBeLessThan(high);
}

const cumulant = ({ cumulants }, order) => cumulants.filter((row) => row.order === order);
const exponent = ([early, late], axis = 'time') =>
  Math.log(late.value / early.value) / Math.log(late[axis] / early[axis]);
const meanDistance = ({ gap }) => gap.reduce((sum, { x, value }) => sum + Math.abs(x) * value, 0);

describe('studies', () => {
  const claim = claimsOf('docs/studies.md');
  const unbiased = 'ssep1d --p 1.5 --q 0.5 --p-swap 1 --q-swap 1 --measure velocity';
  const opposed = (length, tracers, qSwap) =>
    `ssep1d --length ${length} --particles ${(length - tracers) / 2} --tracers ${tracers} --p 1.6 --q 0.4 --p-swap 0.5 --q-swap ${qSwap}`;

  claim('above half filling v opposes p − q', ({ run }) => {
    const velocity = (words) => run(`${unbiased} --swap-distance 2 --length 101 ${words} --time 4e5`).velocity;
    expectAbove(velocity('--particles 30'), ZERO);
    expectAbove(ZERO, velocity('--particles 70'));
    expectAbove(velocity('--particles 85 --p 0.5 --q 1.5'), ZERO);
  });

  claim('the tracer still moves forwards at length 101 with 80 particles', ({ run }) => {
    expectAbove(
      run('ssep1d --swap-distance 2 --length 101 --particles 80 --measure velocity --time 2e6').velocity,
      ZERO,
    );
  });

  claim('170 particles on 201 sites give v = −0.0773(11). Swaps with neighbours give +0.114(2)', ({ run }) => {
    const velocity = (distance) =>
      run(`${unbiased} --length 201 --particles 170 --swap-distance ${distance} --time 4e5`).velocity;
    expectAgreement(velocity(2), -0.0773, { maxError: 0.002, referenceError: 0.0011 });
    expectAgreement(velocity(1), 0.114, { maxError: 0.004, referenceError: 0.002 });
  });

  claim(
    'keeps a finite velocity. In the extended phase the density profile spans the ring, and the velocity falls as 1/L',
    ({ run }) => {
      const rings = (qSwap) =>
        [33, 129].map((length) => ({ length, ...run(`${opposed(length, 1, qSwap)} --sharpen --time 3e5`) }));
      const power = (runs) =>
        exponent(
          runs.map(({ length, velocity }) => ({ length, ...velocity })),
          'length',
        );
      const farAhead = ([, { density }]) =>
        density.find(({ x }) => x === 20).value - density.find(({ x }) => x === -20).value;
      const [localised, extended] = [rings(0.25), rings(1.25)];
      expectBetween(power(localised), -0.05, 0.05);
      expectBetween(power(extended), -1.15, -0.85);
      expectBetween(farAhead(localised), -0.02, 0.02);
      expect(farAhead(extended)).toBeGreaterThan(0.2);
    },
  );

  claim('is at q′ = 0.875', ({ theory }) => {
    const velocity = (qSwap, method) => theory(`${opposed(20001, 1, qSwap)} --method ${method}`).velocity.value;
    expectBetween(velocity(0.87, 'localised'), 0, 0.005);
    expectBetween(velocity(0.9, 'extended'), 0, 0.005);
  });

  claim('their mean distance is 2.567(7) at L = 200, and theory gives 2.44 on an infinite ring', ({ run, theory }) => {
    expectBetween(meanDistance(run(`${opposed(200, 2, 1.25)} --measure gap --time 5e5`)), 2.45, 2.7);
    expect(theory(`${opposed(200, 2, 1.25)} --method bound-pair`).meanDistance.value).toBeCloseTo(2.44, 2);
  });

  claim('In the localised phase they stay about L/4 apart', ({ run }) => {
    expectBetween(meanDistance(run(`${opposed(50, 2, 0.125)} --measure gap --time 5e5`)), 11.5, 13.5);
  });

  claim('its velocity has a maximum. A slow one (R = 4) has none up to F = 10', ({ run }) => {
    const velocities = (sum) =>
      [2, 4, 6, 10].map((force) => {
        const side = sum / (2 + 2 * Math.cosh(force / 2));
        const rates = `--side-rate ${side} --p ${side * Math.exp(force / 2)} --q ${side * Math.exp(-force / 2)}`;
        return run(`ssep2d --length 40 --particles 20 --sides periodic ${rates} --measure velocity --time 5e4`)
          .velocity;
      });
    const [fast, slow] = [velocities(40), velocities(4)];
    expectAbove(fast[1], fast[0]);
    expectAbove(fast[1], fast[3]);
    for (const at of [1, 2, 3]) expectAbove(slow[at], slow[at - 1]);
  });

  claim('its mean displacement κ₁ and its variance κ₂ both grow as √t', ({ run }) => {
    const file = run(
      'ssep1d --length 201 --particles 100 --p 1.6 --q 0.4 --epsilon 0 --times 25,200 --measure cumulants',
    );
    for (const order of [1, 2]) expectBetween(exponent(cumulant(file, order)), 0.4, 0.6);
  });

  claim('the variance is √2 times smaller from an evenly spaced bath than from a random one', ({ run }) => {
    const file = 'ssep1d --length 200 --particles 99 --p 1 --q 1 --epsilon 0 --times 100 --measure cumulants';
    const [[even], [random]] = ['even', 'uniform'].map((start) => cumulant(run(`${file} --initial ${start}`), 2));
    expectAgreement(random, Math.SQRT2 * even.value, { maxError: 0.3, referenceError: Math.SQRT2 * even.error });
  });

  claim('With a drive their pushes add up, and the variance grows faster than t', ({ run }) => {
    const strip = 'ssep2d --length 400 --width 3 --particles 1193 --sides periodic --side-rate 0.2 --times 100,1000';
    const power = (rates) => exponent(cumulant(run(`${strip} ${rates} --measure cumulants --replicas 3000`), 2));
    expectBetween(power('--p 3.6 --q 0'), 1.2, 1.5);
    expectBetween(power('--p 1.8 --q 1.8'), 0.8, 1.15);
  });

  claim('two disks under equal forces are in equilibrium in a frame that moves with them', ({ run, theory }) => {
    const equilibrium = meanDistance(
      theory('disks --length 10 --width 2.3 --tracers 2 --particles 0 --force 0 --bins 40'),
    );
    const driven = run(
      'pipelines/studies/shared/disk-pair.ts --length 10 --width 2.3 --force 1 --particles 0 --time 1e5',
    );
    expectAgreement(driven.meanDistance, equilibrium, { maxError: 0.03 });
  });

  claim(
    "roughly doubles, from 0.1745(4) to 0.328(8). The lattice's mobility falls about fiftyfold",
    ({ run, theory }) => {
      const channel = (gamma) => `disks --length 50 --particles 5 --width 2.1 --force 0.2 --gamma ${gamma}`;
      const mobility = (gamma, time) => {
        const { value, error } = run(
          `${channel(gamma)} --measure velocityFromOvertakes --frame-interval 20 --time ${time}`,
        ).velocityFromOvertakes;
        return { value: (value * gamma) / 0.2, error: (error * gamma) / 0.2 };
      };
      expectAgreement(mobility(0.2, 1e5), 0.1745, { maxError: 0.002, referenceError: 0.0004 });
      expectAgreement(mobility(20, 3e5), 0.328, { maxError: 0.035, referenceError: 0.008 });
      const [light, heavy] = [0.2, 20].map((gamma) => theory(`${channel(gamma)} --method lattice-map`));
      expectBetween(light.latticeVelocity.value / heavy.latticeVelocity.value, 40, 60);
      expect(heavy.p.value - heavy.q.value).toBeCloseTo((2.5 * 0.2) / 20, 3);
    },
  );
});

describe('published models', () => {
  const claim = claimsOf('docs/published-models.md');
  const small = '--length 5 --width 3 --particles 3';

  claim("whose velocity is 40 times the file's", ({ exact }) => {
    const [command] = textOf('docs/published-models.md').match(/(?<=^tracerflow run )ssep2d.*/m);
    const [builtIn, own] = [command, 'waiting.ts'].map((model) => exact(`${model} ${small}`).velocity.value);
    expect(builtIn / own).toBeCloseTo(40, 1);
  });

  claim("so the results are in the paper's units", ({ exact }) => {
    const alone = exact('waiting.ts --length 5 --particles 0 --force 3 --tau 2').velocity.value;
    expect(alone).toBeCloseTo(Math.tanh(3 / 4) / 2, 9);
  });
});

describe('cookbook', () => {
  const claim = claimsOf('docs/cookbook.md');

  claim('The velocity saturates as the force grows', ({ run }) => {
    const [weak, strong, stronger] = [1, 5, 6].map((force) => run(`force.ts --set force=${force} --time 2e4`).velocity);
    expectBetween(stronger.value / strong.value, 0.98, 1.02);
    expectAbove(strong, weak);
  });

  claim('Swaps make it linear sooner', ({ run }) => {
    const power = (epsilon) => {
      const { msd } = run(
        `ssep1d --length 200 --particles 100 --p 1 --q 1 --epsilon ${epsilon} --measure msd --time 2e5`,
      );
      return exponent(
        [20, 200].map((least) => msd.find(({ lag }) => lag >= least)),
        'lag',
      );
    };
    expectBetween(power(0), 0.4, 0.6);
    expectBetween(power(0.1), 0.8, 1.05);
  });

  claim('V/D follows the force at first, and then falls behind', ({ run }) => {
    const ratio = (force) => run(`einstein.ts --set force=${force} --time 1e6`).ratio;
    expectAgreement(ratio(0.5), 0.5, { maxError: 0.02 });
    expectAbove({ value: 4, error: 0 }, ratio(4));
  });

  claim('In single file the tracer slows down as the pile ahead of it grows', ({ run }) => {
    const { settling } = run('settling.ts --time 3000 --replicas 16');
    expectAbove(settling[0], settling.at(-1));
  });

  claim('the pile ahead pushes the tracer back', ({ run }) => {
    expectAbove(ZERO, run('recoil.ts --epsilon 0.01 --times 10 --replicas 200').X[0]);
  });

  claim('A lone bead would need ζu = 2u', ({ theory }) => {
    expect(theory('drag.ts --particles 0 --trap-speed 1.5').trapForce.value).toBeCloseTo(3, 9);
  });
});

describe('models', () => {
  claimsOf('docs/rule-models.md')('The mean density is `adsorb` / (`adsorb` + `desorb`)', ({ exact }) => {
    const { density } = exact('pipelines/models/adsorption.ts --length 4 --width 2 --adsorb 0.1 --desorb 0.3');
    expect(density.reduce((sum, { value }) => sum + value, 0) / density.length).toBeCloseTo(0.25, 9);
  });

  claimsOf('docs/models.md')('In single file, the steady state can depend on the seed', ({ exact }) => {
    const file = 'ssep1d --length 10 --epsilon 0 --tracers 2';
    const [together, apart] = ['[6,7,8]', '[2,7,8]'].map((x) => meanDistance(exact(`${file} --initial {x:${x}}`)));
    expect(Math.abs(apart - together)).toBeGreaterThan(0.1);
  });

  claimsOf('docs/predictions.md')(
    'On a ring, its velocity can be wrong by a factor of two, or in sign',
    ({ theory, exact }) => {
      const ring = 'pipelines/models/slow-bath.ts --length 12 --width 1 --particles 6';
      const excess = (words) => theory(`${words} --method mean-field`).velocity.value / exact(words).velocity.value;
      expect(excess(`${ring} --bath 0.2`)).toBeGreaterThan(2);
      expect(excess(`${ring} --bath 0.05 --bias -0.6`)).toBeLessThan(0);
    },
  );

  claimsOf('docs/colloids.md')('can pass the bath only if the width exceeds d + 1', ({ run }) => {
    const channel = 'disks --length 20 --particles 3 --force 2 --tracer-diameter 2 --measure overtakeRate --time 2e4';
    expect(run(`${channel} --width 2.99`).overtakeRate.value).toBe(0);
    expectAbove(run(`${channel} --width 3.2`).overtakeRate, ZERO);
  });

  claimsOf('docs/disks.md')('adds friction along the channel, about 11% at width 1.9', ({ run }) => {
    const { velocity } = run('disks --particles 0 --width 1.9 --walls speedmap --measure velocity --time 3e6');
    expectBetween(0.1 / velocity.value, 1.08, 1.14);
  });

  claimsOf('docs/sharpen.md')('as at ε = 1, the value is exact and its error is 0', ({ run }) => {
    expect(run('ssep1d --epsilon 1 --sharpen --time 1e4').velocity).toMatchObject({ value: 0.6, error: 0 });
  });
});

describe('theory', () => {
  const claim = claimsOf('docs/theory.md');

  claim('interchanges particles and holes, and keeps v', ({ exact }) => {
    const velocity = (words) => exact(`ssep1d --length 10 ${words}`).velocity.value;
    const dual = velocity('--particles 6 --p 0.4 --q 0.1 --epsilon 4');
    expect(velocity('--particles 3 --p 1.6 --q 0.4 --epsilon 0.25')).toBeCloseTo(dual, 9);
  });

  claim('which is so whenever p − q = p′ − q′', ({ exact }) => {
    const { density } = exact('ssep1d --length 9 --particles 2 --p 2 --q 1.5 --p-swap 0.6 --q-swap 0.1');
    expect(density.map(({ value }) => value)).toEqual(Array(8).fill(expect.closeTo(0.25, 9)));
  });

  claim('its velocity is too large by a factor of about A₊', ({ theory }) => {
    const [field, file] = ['mean-field', 'zero-range'].map((method) => theory(`ssep1d --epsilon 0 --method ${method}`));
    expect(field.velocity.value / file.velocity.value / field.aPlus.value).toBeCloseTo(1, 1);
  });

  claim('The table compares the velocities for L = 500, N = 99, p = 1.3 and q = 0.7', ({ theory }) => {
    const rows = textOf('docs/theory.md')
      .match(/^\| 0.*/gm)
      .map((row) => row.match(/[\d.()]+/g));
    expect(rows).toHaveLength(4);
    for (const [epsilon, , ...printed] of rows)
      for (const [at, method] of ['mean-field', 'long-ring', 'pushing'].entries())
        expect(theory(`ssep1d --epsilon ${epsilon} --method ${method}`).velocity.value).toBeCloseTo(
          +printed[at],
          printed[at].length - 2,
        );
  });

  claim('1 to 9% too high at p + q = 2, and 20 to 80% too high at p = 10, q = 8', ({ theory, exact }) => {
    const excess = (words) => theory(`${words} --method mean-field`).velocity.value / exact(words).velocity.value - 1;
    for (const lattice of ['--length 9 --width 2 --particles 6', '--length 6 --width 3 --particles 6']) {
      expectBetween(excess(`ssep2d ${lattice}`), 0.01, 0.09);
      expectBetween(excess(`ssep2d ${lattice} --p 10 --q 8`), 0.2, 0.8);
    }
  });

  claim('In a dense bath, `zeroth-order` can give a velocity of the wrong sign', ({ theory }) => {
    expect(
      theory('ssep2d --width 2 --particles 155 --p 1.9 --q 0.1 --method zeroth-order').velocity.value,
    ).toBeLessThan(0);
  });
});
