import { constants } from 'node:os';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A terminal and npm each pass on the same Ctrl-C, moments apart. */
const DUPLICATE_MILLISECONDS = 500;

/** Aborts on Ctrl-C or a request to end, and sets the exit code that a shell expects. A second Ctrl-C exits at once. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  let firstAt = Infinity;
  for (const name of STOP_SIGNALS) {
    process.on(name, () => {
      process.exitCode = 128 + constants.signals[name];
      if (name === 'SIGINT' && performance.now() - firstAt > DUPLICATE_MILLISECONDS) process.exit();
      firstAt = Math.min(firstAt, performance.now());
      controller.abort();
    });
  }
  return controller.signal;
}
