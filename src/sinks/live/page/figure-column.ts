import * as Plot from '@observablehq/plot';
import { drawFigure, FULL_WIDTH } from '../../report/figure/draw.js';
import { htmlText } from '../../report/figure/text.js';
import type { Figure } from '../../report/figure/types.js';
import { make, save } from './elements.js';

/** In a narrower space a figure is shrunk, as its labels would leave no room for its data. */
const LEAST_WIDTH = 420;

/** A figure's place on the page. Only its picture is replaced, so that its button keeps the keyboard's focus. */
class FigureView {
  private readonly picture = make('div');
  private readonly caption = make('span');
  private readonly button = make('button', { type: 'button' }, 'SVG');
  readonly element = make('figure', {}, this.picture, make('figcaption', {}, this.caption, this.button));

  show(figure: Figure, width: number): void {
    this.picture.innerHTML = drawFigure(figure, { Plot, document }, width);
    this.caption.innerHTML = htmlText(figure.caption ?? '');
    this.button.ariaLabel = `Save as SVG: ${figure.title}`;
    this.button.onclick = () => save(`${figure.name}.svg`, 'image/svg+xml', drawFigure(figure, { Plot, document }));
  }
}

/** A column of figures, drawn for the width that they have, so that their type stays legible. */
export class FigureColumn {
  private readonly views: FigureView[] = [];

  constructor(private readonly column: HTMLElement) {}

  show(figures: Figure[]): void {
    const { views, column } = this;
    for (const view of views.splice(figures.length)) view.element.remove();
    while (views.length < figures.length) column.append(views[views.push(new FigureView()) - 1].element);
    const width = Math.max(LEAST_WIDTH, Math.min(FULL_WIDTH, column.clientWidth));
    for (const [at, figure] of figures.entries()) views[at].show(figure, width);
  }
}
