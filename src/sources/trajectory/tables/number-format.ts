// Numbers as spreadsheets write them. 1,234 and 1.234 can each mean two things, and neither is ever guessed at.

import { quoted } from '../messages.js';
import { plainNumber } from '../text/plain-number.js';

export type Mark = '.' | ',';

const EITHER_WAY = /^[+−-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/,
};
const ADVICE = 'give --decimal point or --decimal comma';

/** Reads numbers with one decimal mark. `certain` says that the user named it, so the other can only group digits. */
export class NumberFormat {
  constructor(
    private readonly mark: Mark,
    private readonly certain = false,
  ) {}

  /** NaN unless the cell is a number. */
  read(cell: string): number {
    const { mark } = this;
    const swapped = (text: string): string => (mark === '.' ? text : text.includes('.') ? '' : text.replace(',', '.'));
    const value = plainNumber(swapped(cell));
    if (!Number.isNaN(value)) return value;
    const text = cell.replaceAll('−', '-');
    if (!GROUPED[mark].test(text)) return plainNumber(swapped(text));
    if (!this.certain && EITHER_WAY.test(text)) return NaN;
    return plainNumber(swapped(text.replace(mark === '.' ? /[^\d.-]/g : /[^\d,-]/g, '')));
  }

  /** Why `read` would not take a cell. */
  whyRefused(cell: string): string {
    const [name, other] = this.mark === '.' ? ['point', 'comma'] : ['comma', 'point'];
    if (EITHER_WAY.test(cell))
      return `${quoted(cell)}, whose ${other} may be a decimal mark or group thousands: ${ADVICE}`;
    if (!isNumeric(cell)) return `${quoted(cell)}, which is not a number`;
    return `${quoted(cell)}, with a decimal ${other}, but the table is read with a decimal ${name}: use one mark throughout`;
  }
}

const FORMATS = { '.': new NumberFormat('.'), ',': new NumberFormat(',') };

/** Whether a cell is a number with either mark. */
export function isNumeric(cell: string): boolean {
  return !Number.isNaN(FORMATS['.'].read(cell)) || !Number.isNaN(FORMATS[','].read(cell));
}

/** The mark of the first cell that is a number with only one of them. */
export function evidentMark(cells: string[]): Mark | undefined {
  for (const cell of cells) {
    const [point, comma] = [FORMATS['.'], FORMATS[',']].map((format) => !Number.isNaN(format.read(cell)));
    if (point !== comma && !EITHER_WAY.test(cell)) return point ? '.' : ',';
  }
  return undefined;
}
