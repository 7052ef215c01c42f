import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/errors.js';
import { comparisonTable, verdictCounts } from '../../../src/studies/figures/comparison-table.js';
import { judge, parsePrinted } from '../../../src/studies/figures/verdict.js';

const measured = (value, error, converged = true) => ({ value, error, converged });
const verdictOf = (comparison) => judge({ quantity: 'v', ...comparison }).verdict;

describe('printed values', () => {
  it.each([
    ['2.590(46)', 2.59, 0.046, 0.0005],
    ['6.64(10)', 6.64, 0.1, 0.005],
    ['0.00037', 0.00037, null, 0.000005],
    ['-12(3)', -12, 3, 0.5],
  ])('reads %s', (text, value, error, rounding) => {
    expect(parsePrinted(text)).toEqual({ text, value, error, rounding });
  });

  it.each([1.33, '', '1.3 ± 0.1', '1e-3', '1.3(0.1)'])('refuses %j, whose rounding is unclear', (text) => {
    expect(() => parsePrinted(text)).toThrow(InputError);
  });

  it('agree with the number that they were rounded from, and not with one a digit away', () => {
    fc.assert(
      fc.property(fc.double({ min: -1e3, max: 1e3, noNaN: true }), fc.integer({ min: 0, max: 6 }), (ours, digits) => {
        const printed = ours.toFixed(digits);
        expect(verdictOf({ ours, printed })).toBe('agrees');
        expect(verdictOf({ ours: ours + 1.1 * 10 ** -digits, printed })).toBe('differs');
      }),
      { seed: 1 },
    );
  });
});

describe('a verdict', () => {
  it.each([
    ['just inside three errors', { ours: measured(1.029, 0.01), theory: 1 }, 'agrees'],
    ['just outside three errors', { ours: measured(0.969, 0.01), theory: 1 }, 'differs'],
    ["with the paper's error", { ours: measured(4, 0.01), printed: '4.16(8)' }, 'agrees'],
    ['without it', { ours: measured(4, 0.01), printed: '4.16' }, 'differs'],
    ["with the theory's error", { ours: measured(1.05, 0.01), theory: measured(1, 0.02) }, 'agrees'],
    ['by the print before theory', { ours: measured(2, 0.001), printed: '1.00', theory: 2 }, 'differs'],
    ['with an error that would fit anything', { ours: measured(1, 0.2), theory: 1 }, 'not resolved'],
    ['with an error as wide as the printed one', { ours: measured(1, 0.2), printed: '1.0(2)' }, 'agrees'],
    [
      'with an error far wider than the printed one',
      { ours: measured(19.4, 0.7), printed: '18.06(16)' },
      'not resolved',
    ],
    ['far off, for all its wide error', { ours: measured(2, 0.2), theory: 1 }, 'differs'],
    ['not converged, and close', { ours: measured(1, 0.001, false), theory: 1 }, 'not resolved'],
    ['not converged, and far', { ours: measured(2, 0.001, false), theory: 1 }, 'not resolved'],
    ['against a run that has not converged', { ours: 1, theory: measured(2, 0.001, false) }, 'not resolved'],
    ['without an error', { ours: measured(1, null), theory: 1 }, 'not resolved'],
    ['without data', { ours: NaN, printed: '1' }, 'not resolved'],
    ['of zero', { ours: measured(0.001, 0.001), theory: 0 }, 'agrees'],
    ['of exact numbers, to round-off', { ours: 0.1 + 0.2, theory: 0.3 }, 'agrees'],
  ])('%s', (_, comparison, verdict) => {
    expect(verdictOf(comparison)).toBe(verdict);
  });

  it('needs something to compare with', () => {
    expect(() => verdictOf({ ours: 1 })).toThrow(/theory, for v, must be a number or an estimate/);
  });

  it('is the same whatever its cause, which must be a known one', () => {
    const comparison = { ours: measured(1.01, 0.001), theory: 1 };
    for (const cause of ['approximation', 'misprint', 'conditions'])
      expect(judge({ quantity: 'v', ...comparison, cause })).toEqual({
        ...judge({ quantity: 'v', ...comparison }),
        cause,
      });
    expect(() => verdictOf({ ...comparison, cause: 'typo' })).toThrow(
      /cause, for v, must be approximation, misprint or conditions/,
    );
  });
});

describe('a table of comparisons', () => {
  const figureOf = (...comparisons) => ({
    comparisons: comparisons.map((given) => judge({ quantity: 'v', ...given })),
  });

  it('leads each verdict with its gap, and gives a note only where they differ', () => {
    const figure = figureOf(
      { ours: measured(7.36, 0.17), printed: '6.64(10)', note: 'Known.' },
      { ours: measured(0.99, 0.01), theory: 1, note: 'Not needed.' },
      { ours: measured(1.5, 0.01, false), theory: 1 },
      { ours: 0.1 + 0.2, theory: 0.3 },
      { ours: 0.25, theory: 0, cause: 'approximation' },
    );
    expect(comparisonTable(figure)).toEqual({
      columns: ['quantity', 'printed', 'ours', 'theory', 'verdict'],
      rows: [
        ['v', '6.64(10)', '7.36 ± 0.17', '', '+11%, 3.6σ: differs (open) [1]'],
        ['v', '', '0.990 ± 0.010', '1', '-1%: agrees'],
        ['v', '', '1.500 ± 0.010', '1', '+50%: not resolved (not converged)'],
        ['v', '', '0.3', '0.3', '0%: agrees'],
        ['v', '', '0.25', '0', '+0.25: differs (approximation)'],
      ],
      footnotes: ['[1] Known.'],
    });
  });

  it('has no empty column, and says what all its rows are judged against', () => {
    expect(comparisonTable(figureOf({ ours: 1, theory: 1 })).columns).toEqual([
      'quantity',
      'ours',
      'theory',
      'against theory',
    ]);
    expect(comparisonTable(figureOf())).toEqual({ columns: [], rows: [], footnotes: [] });
  });

  it('is counted with each kind of difference apart', () => {
    const approximate = (ours) => ({ ours, theory: 1, cause: 'approximation' });
    const figures = [
      figureOf(approximate(1), approximate(1.004), approximate(0.985), approximate(1.15)),
      figureOf(
        { ours: 1.1, printed: '1.00', cause: 'misprint' },
        { ours: 1.2, printed: '1.00', cause: 'conditions' },
        { ours: 1.3, printed: '1.00', note: 'A note is no cause.' },
        { ours: measured(2, null), printed: '1.00', cause: 'misprint' },
      ),
    ];
    expect(verdictCounts(figures)).toEqual({
      columns: ['our value', 'against the print', 'against theory'],
      rows: [
        ['agrees', '', '1'],
        ['differs from an approximate theory, by up to 2%', '', '2 (0.4% to 1.5%)'],
        ['differs from an approximate theory, by more', '', '1 (15%)'],
        ['differs from a misprint', '1 (10%)', ''],
        ['differs, but was run under other conditions', '1 (20%)', ''],
        ['differs, and the cause is open', '1 (30%)', ''],
        ['not resolved', '1', ''],
      ],
    });
  });
});
