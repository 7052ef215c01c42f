import { isModelName } from '../../models/index.js';
import { quantitiesOf } from '../quantities/quantities-of.js';
import { isProfileOrMap } from '../quantities/quantity.js';
import { type ReportInput, warningsOf } from '../quantities/report-input.js';
import { blockHtml } from '../report/blocks.js';
import { xScaleOf } from '../report/figure/panel.js';
import { thinPoints } from '../report/figure/thin.js';
import type { Figure } from '../report/figure/types.js';
import { estimatesTable } from '../report/page-tables.js';
import { letterFigures } from '../report/result-figures/letter-figures.js';
import { quantityFigures } from '../report/result-figures/quantity-figures.js';
import { historyFigures } from '../report/result-figures/scalar-figures.js';
import type { LiveState } from './messages.js';

export type Contents = Pick<LiveState, 'table' | 'profiles' | 'history'>;

/** A larger heat map is left to the report; the close view of it remains. */
const MOST_CELLS = 4000;

/** A figure with no more points than can be seen, so that a message is small whatever the system. */
function thinned(figure: Figure): Figure {
  const x = xScaleOf(figure.x, figure.panels, 0);
  const panels = figure.panels.map((panel) => ({
    ...panel,
    series: panel.series?.map((series) => ({ ...series, points: thinPoints(series.points, x) })),
  }));
  return { ...figure, panels };
}

/** The table and figures of a running result: those of its report. */
export function contentsOf(result: ReportInput): Contents {
  const table = estimatesTable(result);
  if (!result.theory && (result.table || isModelName(result.model)))
    table.caption += ' There is no quick theory for this system.';
  const quantities = quantitiesOf(result);
  // One figure of all the letters stands for each one's own.
  const letters = letterFigures(result, quantities);
  const others = quantities.filter((quantity) => !(letters.length > 0 && isProfileOrMap(quantity) && quantity.letter));
  const figures = [...letters, ...others.flatMap((quantity) => quantityFigures(result, quantity))].filter(
    ({ panels }) => panels.every(({ heatMap }) => (heatMap?.cells.length ?? 0) <= MOST_CELLS),
  );
  return {
    table: (table.rows.length > 0 ? blockHtml({ table }) : '') + blockHtml({ warnings: warningsOf(result) }),
    profiles: figures.map(thinned),
    history: historyFigures(result),
  };
}
