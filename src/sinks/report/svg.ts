import type { Tools } from './figure/frame.js';
import type { Figure } from './figure/types.js';

let tools: Promise<Tools> | undefined;

async function loadTools(): Promise<Tools> {
  // linkedom's build for workers is one file, which loads in a third of the time.
  const [Plot, { parseHTML }] = await Promise.all([import('@observablehq/plot'), import('linkedom/worker')]);
  return { Plot, document: parseHTML('<html></html>').document };
}

/** A figure as a standalone SVG document. Plot and d3 are loaded on the first call. */
export async function figureSvg(figure: Figure): Promise<string> {
  tools ??= loadTools();
  const [{ drawFigure }, loaded] = await Promise.all([import('./figure/draw.js'), tools]);
  return drawFigure(figure, loaded);
}
