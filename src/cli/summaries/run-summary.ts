import type { Prediction, ResultDocument } from '../../models/result.js';
import { timeInView } from '../../models/trajectory.js';
import { formatMethod, formatNumber, joinParts } from '../../sinks/format.js';
import { quantitiesOf } from '../../sinks/quantities/quantities-of.js';
import { systemLine } from '../../sinks/shown-settings.js';
import { quantityLines } from './quantity-lines.js';

export function theoryLine(theory: Prediction): string {
  return `theory: ${formatMethod(theory)}`;
}

export function summaryOf(document: ResultDocument): string {
  const { seed, time, warmUp, events, replicas, theory, interrupted, sharpened, pieces } = document;
  const facts = [
    pieces && `${pieces.length} pieces`,
    `${pieces ? `time in view ${formatNumber(timeInView(pieces))}` : `time ${formatNumber(time)}`}${interrupted ? ' (interrupted)' : ''}`,
    !pieces && `warm-up ${formatNumber(warmUp)}`,
    replicas && `${replicas} replicas`,
    seed !== null && `seed ${seed}`,
    `${formatNumber(events, 3)} events`,
  ];
  const lines = [systemLine(document), joinParts(facts, ', '), '', ...quantityLines(quantitiesOf(document))];
  if (theory || sharpened) lines.push('');
  if (sharpened) lines.push(`sharpened: ${sharpened.join(', ')}`);
  if (theory) lines.push(theoryLine(theory));
  return lines.join('\n');
}
