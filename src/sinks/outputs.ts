import type { ResultDocument, SweepDocument } from '../models/result.js';

/** Stores a result with its tables, tells `onStored`, and then writes its report. Returns the report's path. */
export async function writeOutputs(
  folder: string,
  document: ResultDocument | SweepDocument,
  onStored?: () => void,
): Promise<string> {
  // Arquero and Plot take longer to load than a short run takes.
  (await import('./result-files.js')).writeResultFiles(folder, document);
  onStored?.();
  return (await import('./report/write-report.js')).writeReport(folder, document);
}
