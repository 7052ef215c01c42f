import { basename, extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../errors.js';
import { importDefault, isPipelineFile } from '../../runs/pipeline/load.js';
import { isRecord } from '../../statistics/estimate.js';
import { checkFigure, type FigureDefinition } from './define-figure.js';

/** Figures 1 and 7 are sketches. */
export const PAPER_FIGURES = [
  ...[2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14].map((number) => `figure-${number}`),
  'table-1',
  'table-2',
  'epsilon-fit',
];

/** Studies of work later than the paper. These run only when they are named. */
export const STUDIES = [
  'negative-mobility',
  'phases',
  'attraction',
  'differential-mobility',
  'single-file',
  'superdiffusion',
  'driven-disks',
  'friction',
];

export interface LoadedFigure {
  name: string;
  path: string;
  /** Whether it is one of the paper's, and not a study or a user's. */
  builtIn: boolean;
  definition: FigureDefinition;
}

/** Takes `3`, `fig3` and `Figure-3` alike, and `table-II` for `table-2`. */
export function figureNamed(word: string): string {
  const name = word
    .toLowerCase()
    .replace(/^(?:fig(?:ure)?[-_. ]*)?(\d+)$/, 'figure-$1')
    .replace(/^table[-_. ]*(\d+|i+)$/, (_, number) => `table-${Number(number) || number.length}`);
  if (PAPER_FIGURES.includes(name) || STUDIES.includes(name)) return name;
  if (name === 'figure-1' || name === 'figure-7')
    throw new InputError(`${name} of the paper is a sketch, with no data`);
  throw new InputError(
    `there is no figure "${word}": give ${PAPER_FIGURES.join(', ')}; a study, ${STUDIES.join(', ')}; ` +
      'or a file of your own (FILE.ts)',
  );
}

function locate(word: string): Omit<LoadedFigure, 'definition'> {
  if (isPipelineFile(word)) return { name: basename(word, extname(word)), path: word, builtIn: false };
  const name = figureNamed(word);
  const builtIn = PAPER_FIGURES.includes(name);
  const file = new URL(`../../../pipelines/${builtIn ? 'paper' : 'studies'}/${name}.ts`, import.meta.url);
  return { name, path: fileURLToPath(file), builtIn };
}

/** The figures that some names and files stand for, each once. With none, all the paper's; `studies` is all of those. */
export async function loadFigures(words: string[]): Promise<LoadedFigure[]> {
  const places = (words.length > 0 ? words : PAPER_FIGURES)
    .flatMap((word) => (word === 'studies' ? STUDIES : word))
    .map(locate);
  const figures: LoadedFigure[] = [];
  for (const place of new Map(places.map((place) => [resolve(place.path), place])).values()) {
    const exported = await importDefault(place.path);
    if (!isRecord(exported) || !('show' in exported))
      throw new InputError(`${place.path} must end with: export default defineFigure({ title, runs, show })`);
    figures.push({ ...place, definition: checkFigure(exported) });
  }
  return figures;
}
