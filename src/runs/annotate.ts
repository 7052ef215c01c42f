import type { ResultDocument } from '../models/result.js';
import { doubtsOf } from './doubts.js';

/** Adds to a result all that its reader should be warned of. */
export function annotate(document: ResultDocument, _bins?: number): ResultDocument {
  return { ...document, warnings: [...(document.warnings ?? []), ...doubtsOf(document)] };
}
