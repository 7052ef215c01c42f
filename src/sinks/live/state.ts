import { isModelName } from '../../models/index.js';
import { blockHtml } from '../report/blocks.js';
import { xScaleOf } from '../report/figure/panel.js';
import { thinPoints } from '../report/figure/thin.js';
import type { Figure } from '../report/figure/types.js';
import { quantitiesOf, type Shown } from '../report/reading.js';
import { figuresOf, historyFigures } from '../report/run-figures.js';
import { estimatesTable, warningsOf } from '../report/run-page.js';
import type { State } from './messages.js';

export type Contents = Pick<State, 'table' | 'profiles' | 'history'>;

/** A larger heat map is left to the report; the close view of it remains. */
const MOST_CELLS = 4000;

/** A figure with no more points than can be seen, so that a message is small whatever the system. */
function lightened(figure: Figure): Figure {
  const x = xScaleOf(figure.x, figure.panels, 0);
  const panels = figure.panels.map((panel) => ({
    ...panel,
    series: panel.series?.map((series) => ({ ...series, points: thinPoints(series.points, x) })),
  }));
  return { ...figure, panels };
}

/** The table and figures of a running result: those of its report. */
export function contentsOf(result: Shown): Contents {
  const table = estimatesTable(result);
  if (!result.theory && isModelName(result.model)) table.caption += ' There is no quick theory for this system.';
  const figures = quantitiesOf(result)
    .flatMap((quantity) => figuresOf(result, quantity))
    .filter(({ panels }) => panels.every(({ heatMap }) => (heatMap?.cells.length ?? 0) <= MOST_CELLS));
  return {
    table: (table.rows.length > 0 ? blockHtml({ table }) : '') + blockHtml({ warnings: warningsOf(result) }),
    profiles: figures.map(lightened),
    history: historyFigures(result),
  };
}
