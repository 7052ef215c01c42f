import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { drift } from '../../src/theory/frame/frame.js';
import { Jacobian } from '../../src/theory/frame/jacobian.js';
import { frameMeanField } from '../../src/theory/frame/mean-field.js';
import { frameFor, ofKind } from '../operators/sharpen/agreement.js';
import { anyLattice } from '../sources/lattice/systems.js';

describe('the solver', () => {
  test.each(ofKind(/^meanField[12]d$/))('finds the reference $kind: $note', ({ params, columns, expected }) => {
    const field = frameMeanField(frameFor(params));
    for (const [row, values] of ('width' in params ? expected.density : [expected.density]).entries()) {
      for (const [entry, value] of values.entries()) {
        const column = ((columns?.[entry] ?? entry) + params.length) % params.length;
        expect(field[row * params.length + column]).toBeCloseTo(value, 8);
      }
    }
  });

  test("inverts the drift's derivative, and its adjoint agrees", () => {
    const check = ({ params }, phase) => {
      const frame = frameFor(params);
      const used = (site) => site !== frame.tracer && (site < frame.sites || frame.probe);
      const wave = (number) =>
        new Float64Array(frame.sites + 1).map((_, site) =>
          used(site) ? 0.5 + 0.4 * Math.sin(number * site + phase) : 0,
        );
      const [field, raw] = [wave(1), wave(2.3)];
      const mean = raw.reduce((sum, value) => sum + value) / raw.filter(Boolean).length;
      const change = raw.map((value) => value && value - mean);
      // The drift is quadratic, so a central difference is exact.
      const [above, below] = [1, -1].map((sign) =>
        drift(
          frame,
          field.map((value, site) => value + sign * change[site]),
        ),
      );
      const source = above.map((value, site) => (value - below[site]) / 2);
      const jacobian = new Jacobian(frame, field);
      const site = frame.probe ? frame.sites : frame.directions[0].target;
      const adjoint = jacobian.adjoint([[site, 1]]);
      expect(source.reduce((sum, value, at) => sum + value * adjoint[at], 0)).toBeCloseTo(change[site], 8);
      for (const [at, value] of jacobian.solve(source).entries()) expect(value).toBeCloseTo(change[at], 8);
    };
    fc.assert(fc.property(anyLattice, fc.nat(99), check), { seed: 1, numRuns: 200 });
  });
});
