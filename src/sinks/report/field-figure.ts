import { isProfile, type Profile } from '../../statistics/estimate.js';
import { formatNumber } from '../format.js';
import type { Arrow, Figure } from './figure/types.js';
import { mapFigure, meanOf } from './profile-figures.js';
import { type Quantity, quantitiesOf, type Shown, typeset } from './reading.js';

/** Arrows need room, so the view reaches this many sites from the tracer. */
const REACH = { along: 12, across: 8 };
const PIXELS_PER_ROW = 24;
/** A current that is less than this many of its errors gets no arrow. */
const SIGNIFICANT = 2;

/** The bath's current as arrows near the tracer, over the density if that was measured too. */
export function fieldFigures(result: Shown): Figure[] {
  const quantities = quantitiesOf(result);
  const named = (kind: string): Quantity | undefined => quantities.find((quantity) => quantity.kind === kind);
  const [along, across] = [named('currentField.along'), named('currentField.across')];
  if (!along || !isProfile(along.value) || !isProfile(across?.value)) return [];
  const sideways = across.value;
  // Where y is the row and not counted from the tracer, the view begins at the lower wall.
  const lowest = Math.max(-REACH.across, along.value[0].y ?? 0);
  const isNear = ({ x, y = 0 }: Profile[number]): boolean =>
    Math.abs(x) <= REACH.along && y >= lowest && y <= lowest + 2 * REACH.across;
  const arrows = along.value.flatMap((bin, at): Arrow[] => {
    const { value: dy, error } = sideways[at];
    const shown = isNear(bin) && Math.hypot(bin.value, dy) > SIGNIFICANT * Math.hypot(bin.error ?? NaN, error ?? NaN);
    return shown ? [{ x: bin.x, y: bin.y ?? 0, dx: bin.value, dy }] : [];
  });
  const under = named('density') ?? along;
  if (!isProfile(under.value)) return [];
  const figure = mapFigure(result, under, under.value.filter(isNear), meanOf(under.value));
  const [{ heatMap, ...panel }] = figure.panels;
  const rows = new Set(under.value.filter(isNear).map(({ y }) => y)).size;
  const longest = typeset(formatNumber(Math.max(0, ...arrows.map(({ dx, dy }) => Math.hypot(dx, dy))), 2));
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
