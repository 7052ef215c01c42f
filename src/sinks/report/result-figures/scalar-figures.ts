import { timeAxis } from '../../quantities/axes.js';
import { quantitiesOf } from '../../quantities/quantities-of.js';
import { isScalar, type Scalar } from '../../quantities/quantity.js';
import type { ReportInput } from '../../quantities/report-input.js';
import type { Figure, Panel, Point } from '../figure/types.js';
import { evenChunks, seriesOf } from './curves.js';

const PANELS_PER_FIGURE = 3;
/** Estimates from less than this share of a run are so rough that they would flatten the rest. */
const EARLIEST = 1 / 500;

function historyPanel(result: ReportInput, { name, axis, theory }: Scalar): Panel[] {
  const points = (result.history ?? [])
    .filter(
      ({ time, estimates }) =>
        time - result.warmUp > EARLIEST * (result.time - result.warmUp) && Object.hasOwn(estimates, name),
    )
    .map(({ time, estimates }): Point => ({ ...estimates[name], x: time - result.warmUp }));
  if (points.filter(({ value }) => Number.isFinite(value)).length < 2) return [];
  const level = theory && [points[0], points[points.length - 1]].map(({ x }) => ({ x, value: theory.value }));
  return [{ y: axis, series: seriesOf(result, name, [{ points, theory: level }], { mostBars: 0 }) }];
}

/** The scalar estimates against the time measured, a few to a figure. */
export function historyFigures(result: ReportInput): Figure[] {
  const panels = quantitiesOf(result)
    .filter(isScalar)
    .flatMap((scalar) => historyPanel(result, scalar));
  return evenChunks(panels, PANELS_PER_FIGURE).map(({ items, suffix }) => ({
    name: 'convergence',
    title: `Estimates as the run grows${suffix}`,
    caption:
      'Bands are ± one standard error. Each estimate uses all the data before it, so neighbours are not independent.',
    x: { ...timeAxis(result, 'time measured'), log: true },
    panels: items.map((panel) => ({ ...panel, height: panels.length === 1 ? 260 : 160 })),
  }));
}

/** For a result with nothing else to draw: each estimate that has a prediction, beside it. */
export function comparisonFigures(result: ReportInput): Figure[] {
  const panels = quantitiesOf(result).flatMap((quantity): Panel[] => {
    if (quantity.shape !== 'scalar' || !quantity.theory) return [];
    const { name, axis, estimate, theory } = quantity;
    const curve = { points: [{ ...estimate, x: 0 }], theory: [{ x: 1, value: theory.value }] };
    return [{ y: axis, series: seriesOf(result, name, [curve]), height: 170 }];
  });
  const x = { label: '', categories: ['measured', 'predicted'] };
  const caption = 'Bars are ± one standard error.';
  return panels.length > 0 ? [{ name: 'estimates', title: 'Estimates beside theory', caption, x, panels }] : [];
}
