// Tells a file that was cut in its last line from one that merely lacks the last line end.

import type { Block } from './blocks.js';

/** Whether the number that ends a file is as long as those above it, so that no digit can have been cut off. */
export function looksWhole(last: string, above: string[]): boolean {
  const decimals = (text: string): number => /[.,](\d*)/.exec(text)?.[1].length ?? 0;
  const digits = (text: string): number => text.replace(/[de].*|\D/gi, '').replace(/^0+(?=\d)/, '').length;
  const noShorter = (size: (text: string) => number): boolean => above.every((text) => size(text) <= size(last));
  const exponent = (text: string): number => /[de].*/i.exec(text)?.[0].length ?? 0;
  if (exponent(last) > 0 ? exponent(last) < 4 && !noShorter(exponent) : above.every(exponent)) return false;
  return /\d$/.test(last) && (noShorter(digits) || (decimals(last) > 0 && noShorter(decimals)));
}

/** The last few rows of a block. */
export function tailOf({ bytes }: Block): string {
  return bytes.toString('latin1', Math.max(0, bytes.length - 2000));
}

/** LAMMPS ends every line, so a last row of atoms without its end was either cut or saved by an editor. */
export function endsWithWholeRow({ bytes, ending }: Block, earlier: string, width = 0): boolean {
  if (ending === 'cut') return false;
  const cellsOf = (text: string): string[] => text.trim().split(/\s+/);
  const isRow = (cells: string[]): boolean => cells.length === width && !cells[0].includes(':');
  const cells = cellsOf(bytes.toString('latin1'));
  const above = earlier.split('\n').slice(1).map(cellsOf);
  const lastCells = above.filter(isRow).map((row) => row[row.length - 1]);
  const last = cells[cells.length - 1];
  return isRow(cells) && (/\d/.test(lastCells[0] ?? '') ? looksWhole(last, lastCells) : lastCells.includes(last));
}
