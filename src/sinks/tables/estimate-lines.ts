import { type Estimate, linear, placeOf } from '../../statistics/estimate.js';
import { formatPlace, withoutRoundOff } from '../format.js';
import { type DataQuantity, isData, isScalar, type Quantity, type RowsQuantity } from '../quantities/quantity.js';
import { type Cell, theoryCell, valueCell } from './table.js';

/** Up to this many rows are all listed. */
export const FEW_ROWS = 8;

/** How a list of estimates differs between a terminal and a page. */
export interface ListStyle {
  nameOf(quantity: Quantity): string;
  /** The rows that get a line. */
  rowsOf(quantity: RowsQuantity): Estimate[];
  /** What is said of data without errors. Undefined leaves it out. */
  textOf(quantity: DataQuantity): string | undefined;
}

export type EstimateLine = [name: Cell, value: Cell, unit: string, theory: Cell];

function linesOf(quantity: Quantity, style: ListStyle): EstimateLine[] {
  const name = style.nameOf(quantity);
  const { unit = '' } = quantity.axis;
  if (isData(quantity)) {
    const text = style.textOf(quantity);
    return text === undefined ? [] : [[name, text, unit, '']];
  }
  if (isScalar(quantity)) {
    const { shape, estimate, theory, otherUnit } = quantity;
    if (shape === 'number') return [[name, valueCell(estimate.value), unit, '']];
    const line: EstimateLine = [name, { estimate }, unit, theoryCell(theory)];
    if (!otherUnit) return [line];
    const { factor } = otherUnit;
    const converted = { estimate: linear(estimate, factor) };
    return [line, ['', converted, otherUnit.unit, theoryCell(theory && linear(theory, factor))]];
  }
  const { rows, theory }: { rows: Estimate[]; theory?: Estimate[] } = quantity;
  const tidied = (row: Estimate, among: Estimate[] = []): Estimate =>
    row.error === 0
      ? {
          ...row,
          value: withoutRoundOff(
            row.value,
            among.map(({ value }) => value),
          ),
        }
      : row;
  return style.rowsOf(quantity).map((estimate) => {
    const place = placeOf(estimate);
    const predicted = theory?.find((row) => placeOf(row) === place);
    const where = { prefix: `${name} at `, numbers: formatPlace(estimate, rows.indexOf(estimate)) };
    return [where, { estimate: tidied(estimate, rows) }, unit, theoryCell(predicted && tidied(predicted, theory))];
  });
}

/** A line for each single number of some quantities, with its unit and its theory. */
export function estimateLines(quantities: Quantity[], style: ListStyle): EstimateLine[] {
  return quantities.flatMap((quantity) => linesOf(quantity, style));
}
