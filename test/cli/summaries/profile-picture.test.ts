import { describe, expect, it } from 'vitest';
import { profilePicture } from '../../../src/cli/summaries/profile-picture.js';
import { siteProfile } from '../../sinks/report/helpers.js';

describe('the terminal picture', () => {
  it.each([
    [21, 1],
    [81, 5],
    [500, 1],
    [5001, 1],
  ])('shows the pile just ahead of the tracer on %i × %i sites', (length, width) => {
    const lines = profilePicture(
      'density',
      siteProfile(length, width, (x, y) => (x === 1 && y === 0 ? 0.9 : 0.2)),
    ).split('\n');
    expect(lines[1].indexOf('█')).toBe(lines.at(-1).indexOf('▲') + 1);
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(80);
  });

  it('is left out where there is nothing to see', () => {
    for (const value of [0, 0.5, NaN])
      expect(
        profilePicture(
          'density',
          siteProfile(21, 1, () => value),
        ),
      ).toBe('');
  });
});
