import { joinParts } from '../../format.js';
import { letterKeys } from '../../letter-keys.js';
import { mainRow } from '../../quantities/profile.js';
import { isProfileOrMap, type Quantity } from '../../quantities/quantity.js';
import type { ReportInput } from '../../quantities/report-input.js';
import type { Figure } from '../figure/types.js';
import { errorNote } from './curves.js';
import { rowSeries } from './profile-figures.js';

/** Where the densities of several letters were measured, all of them in one frame, each in its letter's colour. */
export function letterFigures(result: ReportInput, quantities: Quantity[]): Figure[] {
  const profiles = quantities.filter(isProfileOrMap);
  const measured = (result.table ? letterKeys(result.table) : []).flatMap((key) => {
    const quantity = profiles.find(({ letter }) => letter === key.letter);
    return quantity ? { ...key, quantity } : [];
  });
  if (measured.length < 2) return [];
  const [{ shape, rows, x, axis }] = measured.map(({ quantity }) => quantity);
  const { y, name } = mainRow(rows);
  const series = measured.flatMap(({ letter, colour, quantity }) =>
    rowSeries(result, quantity, y, letter).map((curve) => ({ ...curve, colour })),
  );
  return [
    {
      name: 'letters',
      title: joinParts(['Density of each letter', shape === 'map' && name]),
      caption: joinParts([errorNote(result, series[0]?.draw === 'band' ? 'Bands' : 'Bars')]),
      x,
      panels: [{ y: { label: 'density', unit: axis.unit }, series }],
    },
  ];
}
