import type { Bin } from '../../../statistics/estimate.js';
import { typesetNumber } from '../../format.js';
import { profileOf } from '../../quantities/profile.js';
import { isProfileOrMap, type Quantity } from '../../quantities/quantity.js';
import type { Arrow, Figure } from '../figure/types.js';
import { mapFigure, meanOf } from './profile-figures.js';

/** Arrows need room, so the view reaches this many sites from the tracer. */
const REACH = { along: 12, across: 8 };
const PIXELS_PER_ROW = 24;
/** A current that is less than this many of its errors gets no arrow. */
const SIGNIFICANT = 2;

/** The bath's current as arrows near the tracer, over the density if that was measured too. */
export function fieldFigures(quantities: Quantity[]): Figure[] {
  const [along, across, under = along] = ['currentField.along', 'currentField.across', 'density'].map((operator) =>
    quantities.find((quantity) => quantity.operator === operator),
  );
  if (!isProfileOrMap(along) || !isProfileOrMap(across) || !isProfileOrMap(under)) return [];
  // Where y is the row and not counted from the tracer, the view begins at the lower wall.
  const lowest = Math.max(-REACH.across, along.rows[0].y ?? 0);
  const isNear = ({ x, y = 0 }: Bin): boolean =>
    Math.abs(x) <= REACH.along && y >= lowest && y <= lowest + 2 * REACH.across;
  const arrows = along.rows.flatMap((bin, at): Arrow[] => {
    const { value: dy, error } = across.rows[at];
    const shown = isNear(bin) && Math.hypot(bin.value, dy) > SIGNIFICANT * Math.hypot(bin.error ?? NaN, error ?? NaN);
    return shown ? [{ x: bin.x, y: bin.y ?? 0, dx: bin.value, dy }] : [];
  });
  const near = profileOf(under, under.rows.filter(isNear));
  const figure = mapFigure(near, meanOf(under.rows));
  const [{ heatMap, ...panel }] = figure.panels;
  const rows = new Set(near.rows.map(({ y }) => y)).size;
  const longest = typesetNumber(Math.max(0, ...arrows.map(({ dx, dy }) => Math.hypot(dx, dy))), 2);
  return [
    {
      ...figure,
      name: along.name.replace(/\.along$/, ''),
      title: "The bath's current near the tracer",
      caption: `The current is relative to the walls. The longest arrow is ${longest} particles per unit time, and none is drawn for less than ${SIGNIFICANT} errors.`,
      panels: [{ ...panel, height: Math.max(130, PIXELS_PER_ROW * rows), heatMap: heatMap && { ...heatMap, arrows } }],
    },
  ];
}
