import { formatNumber } from '../../sinks/format.js';
import { mainRow } from '../../sinks/quantities/profile.js';
import type { Bin, Profile } from '../../statistics/estimate.js';

const EIGHTHS = ' ▁▂▃▄▅▆▇█';
const LINES = 4;
const COLUMNS_PER_SIDE = 32;

/** The means of `size` bins at a time. */
function means(bins: Bin[], size: number): number[] {
  return Array.from({ length: Math.ceil(bins.length / size) }, (_, column) => {
    const part = bins.slice(column * size, (column + 1) * size);
    return part.reduce((sum, { value }) => sum + value, 0) / part.length;
  });
}

/** A profile along its main row as a few lines of bars, under 80 columns wide. Empty if there is nothing to see. */
export function profilePicture(name: string, profile: Profile): string {
  const { bins: row, name: rowName } = mainRow(profile);
  const [behind, ahead] = [row.filter(({ x }) => x < 0).reverse(), row.filter(({ x }) => x >= 0)];
  if (Math.min(behind.length, ahead.length) < 4) return '';
  // Columns are counted outwards, so that none straddles the jump at the tracer.
  const longer = Math.max(behind.length, ahead.length);
  // In two dimensions the wake is a few sites long, and a mean would hide it.
  const size =
    row.length < profile.length || longer < 1.5 * COLUMNS_PER_SIDE ? 1 : Math.ceil(longer / COLUMNS_PER_SIDE);
  const repeat = Math.max(1, Math.floor(COLUMNS_PER_SIDE / longer));
  for (const side of [behind, ahead]) side.splice(size * COLUMNS_PER_SIDE);
  const sides = [means(behind, size).reverse(), means(ahead, size)].map((side) =>
    side.flatMap((mean) => Array<number>(repeat).fill(mean)),
  );
  const [low, high] = [Math.min(...sides.flat()), Math.max(...sides.flat())];
  if (!(high - low > 1e-9 * Math.abs(high))) return '';

  const digits = Math.max(3, 2 + Math.ceil(Math.log10(Math.abs(high) / (high - low))));
  const labels = [high, low].map((value) => formatNumber(value, digits));
  const margin = 2 + Math.max(...labels.map((label) => label.length));
  const bar = (value: number, line: number): string => {
    const eighths = 1 + Math.round(((value - low) / (high - low)) * (8 * LINES - 1)) - 8 * (LINES - 1 - line);
    return EIGHTHS[Math.max(0, Math.min(8, eighths))];
  };
  const lines = Array.from({ length: LINES }, (_, line) => {
    const label = line === 0 ? labels[0] : line === LINES - 1 ? labels[1] : '';
    const [left, right] = sides.map((side) => side.map((value) => bar(value, line)).join(''));
    return `${label.padStart(margin)} ${label ? '┤' : '│'}${left} ${right}`.trimEnd();
  });
  const [from, to] = [behind, ahead].map((side) => formatNumber(side[side.length - 1].x, 7));
  const foot = `${`x = ${from}`.padEnd(sides[0].length)}▲ tracer${` ${to}`.padStart(sides[1].length - 7)}`;
  const title = `  ${name}${row.length < profile.length ? ` ${rowName}` : ''}${size > 1 ? `, in means of ${size} bins` : ''}`;
  return [title, ...lines, ' '.repeat(margin + 2) + foot].join('\n');
}
