import { tap } from 'rxjs';
import { historyEntry, type Result } from '../../models/result.js';
import { canForecast, precisionShortfall } from '../../operators/until-precision.js';
import type { Watchers } from '../../runs/path.js';
import type { RunSettings } from '../../runs/plan/settings.js';
import { formatDuration, formatEstimate } from '../../sinks/format.js';

export interface ProgressBar {
  /** `done` runs from 0 to 1. The first value given is where this process began, as after a resume. */
  update(done: number): void;
  note(text: string): void;
}

/** Shows a bar on standard error during `work`, if that is a terminal. One that `forecasts` shows the time left. */
export async function withProgress<Value>(
  work: (bar: ProgressBar) => Promise<Value>,
  forecasts = true,
): Promise<Value> {
  if (!process.stderr.isTTY) return work({ update: () => undefined, note: () => undefined });
  const { SingleBar } = (await import('cli-progress')).default;
  let first: { done: number; at: number } | undefined;
  let done = 0;
  let note = '';
  const status = (): string => {
    const seconds =
      forecasts && first && done > first.done
        ? ((performance.now() - first.at) / 1000) * ((1 - done) / (done - first.done))
        : undefined;
    return [`${Math.floor(100 * done)}%`, seconds !== undefined && `${formatDuration(seconds)} left`, note]
      .filter(Boolean)
      .join('  ');
  };
  const options = {
    barsize: 24,
    fps: 8,
    clearOnComplete: true,
    linewrap: true,
    barCompleteChar: '█',
    barIncompleteChar: '░',
  };
  const bar = new SingleBar({ ...options, format: '{bar} {status}' });
  bar.start(1, 0, { status: '' });
  const timer = setInterval(
    () => bar.update(done, { status: status().slice(0, Math.max(0, (process.stderr.columns || 80) - 26)) }),
    100,
  );
  try {
    return await work({
      update(value) {
        done = Math.min(1, value);
        if (!first || first.done === 0) first = { done, at: performance.now() };
      },
      note(text) {
        note = text;
      },
    });
  } finally {
    clearInterval(timer);
    bar.stop();
  }
}

/** The times between which a stream runs. With a `precision`, `to` is only its cap. */
export interface TimeRange {
  from: number;
  to: number;
  precision?: RunSettings['precision'];
}

/** The velocity, or else the first estimate. */
function headline(result: Result): string {
  const { estimates } = historyEntry(result);
  const name = 'velocity' in estimates ? 'velocity' : Object.keys(estimates)[0];
  return name === undefined ? '' : `${name} ${formatEstimate(estimates[name])}`;
}

/** Feeds a bar from a stream. */
export function progressWatchers(
  bar: ProgressBar,
  { from, to, precision }: TimeRange,
): Required<Omit<Watchers, 'showsProfiles'>> {
  const shortfall = precision && precisionShortfall(precision);
  // Until an error says how far there is to go, no time left is shown.
  let end = shortfall ? Infinity : to;
  bar.note('warming up');
  return {
    packets: tap((packet) => bar.update((('until' in packet ? packet.until : packet.time) - from) / (end - from))),
    provisional: (result) => bar.note(['warming up', headline(result)].filter(Boolean).join('; provisional ')),
    results: tap((result) => {
      const { time, warmUp } = result;
      const needed = shortfall ? warmUp + (time - warmUp) * shortfall(result) ** 2 : to;
      if (precision && !canForecast(precision, result)) end = Infinity;
      else if (needed < Infinity) end = Math.min(to, needed);
      bar.note(headline(result));
    }),
  };
}
