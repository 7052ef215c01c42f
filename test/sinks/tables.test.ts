import { expect, it } from 'vitest';
import { tableHtml } from '../../src/sinks/tables/table-html.js';
import { doubtNote, tableText } from '../../src/sinks/tables/table-text.js';
import { estimate } from './report/helpers.js';

const tableWith = (converged) => ({
  columns: ['name', 'value', 'theory'],
  rows: [['<a-1>', { estimate: estimate(-0.25, 0.04, converged) }, { numbers: '-2e-7' }]],
});

it('marks a doubt in text, and explains the mark only where there is one', () => {
  expect(tableText(tableWith(false))).toBe('  name    value            theory\n  <a-1>   -0.25 ± 0.04 *   -2e-7');
  expect([false, true].map((converged) => doubtNote(tableWith(converged)))).toEqual([['* not converged'], []]);
});

it('typesets the numbers of a page, and leaves its names as text', () => {
  expect(tableHtml(tableWith(false)).replaceAll('\u00A0', ' ')).toContain(
    '<td>&lt;a-1&gt;</td><td class="unsure">−0.25 ± 0.04 (not converged)</td><td>−2×10<sup>−7</sup></td>',
  );
});
