import { beforeAll, describe, expect, it } from 'vitest';
import { expectAgreement, reference } from '../helpers.js';
import { expectMadeFromShortRuns, planPaper, SLOW_FIGURES, show } from './paper-helpers.js';

beforeAll(planPaper);

describe("the paper's pipelines", () => {
  it.each(SLOW_FIGURES)('make %s even from runs far too short', expectMadeFromShortRuns);

  it("match an independent simulation of Figure 3, and find its caption's slip", async () => {
    const { comparisons } = await show('figure-3', 0.3);
    const { neighbourDensities } = reference('lattice').monteCarlo.find(
      ({ note }) => note === 'fig:densityprofile',
    ).measured;
    for (const [index, value] of neighbourDensities.mean.slice(0, 3).entries())
      expectAgreement(comparisons[index + 1].ours, value, {
        maxError: 0.002,
        referenceError: neighbourDensities.standardError[index],
      });
    expect(comparisons[0].verdict).toBe('differs');
    expect(comparisons[0].ours.value.toFixed(2)).toBe('1.34');
  });
});
