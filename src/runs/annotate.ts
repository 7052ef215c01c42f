import type { ResultDocument } from '../models/result.js';
import { theoryFor } from '../theory/theory-for.js';
import { doubtsOf } from './warnings/doubts.js';
import { ensembleDoubts } from './warnings/ensemble-doubts.js';

function adviceFor(document: ResultDocument): string[] {
  if (document.times) return ensembleDoubts(document, document.times);
  return document.interrupted && document.time === document.warmUp
    ? ['stopped during the warm-up, with nothing measured yet']
    : doubtsOf(document);
}

/** Adds to a result its theory, and all that its reader should be warned of. */
export function annotate<Document extends ResultDocument>(document: Document): Document {
  const theory = theoryFor(document);
  const advice = adviceFor(document);
  if (theory) theory.warnings = theory.warnings.filter((warning) => !advice.includes(warning));
  const theoryWarnings = (theory?.warnings ?? []).map((warning) => `theory: ${warning}`);
  const warnings = [...(document.warnings ?? []), ...(document.notices ?? []), ...advice, ...theoryWarnings];
  return { ...document, ...(theory && { theory }), warnings };
}
