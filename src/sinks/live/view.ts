import { tap } from 'rxjs';
import { messageOf, warnOnConsole } from '../../errors.js';
import type { Packet } from '../../events/batch.js';
import type { StartEvent } from '../../events/types.js';
import { declarationOf } from '../../models/index.js';
import { historyEntry, type Prediction, type Result, type ResultDocument } from '../../models/result.js';
import { theoryFor } from '../../theory/theory-for.js';
import { formatNumber, formatParams } from '../format.js';
import { shownSettings } from '../shown-settings.js';
import { ClipRecorder } from './clip-recorder.js';
import { type Contents, contentsOf } from './contents-of.js';
import type { LiveState, Viewers } from './messages.js';
import { Throttle } from './throttle.js';

const UPDATE = { milliseconds: 500, share: 0.015 };
/** An estimate joins the curve against time when the time measured has grown by this factor. */
const HISTORY_GROWTH = 1.2;
/** A theory may use the measured velocity, so it is found again as the run grows by this factor, and at the end. */
const THEORY_GROWTH = 8;
const PROVISIONAL = 'Provisional: these estimates are of the warm-up, and are discarded when it ends.';

/** Shows a stream and its running results on a page. It only reads them, and never waits for a browser. */
export class LiveView {
  /** The `Watchers` by which a run shows itself here. */
  readonly watchers = {
    packets: tap((packet: Packet) => this.seePacket(packet)),
    provisional: (result: Result): void => this.seeProvisional(result),
    results: tap((result: Result) => this.seeResult(result)),
    showsProfiles: true,
  };
  private readonly throttle: Throttle;
  private readonly history: NonNullable<ResultDocument['history']> = [];
  private start?: StartEvent;
  private recorder?: ClipRecorder;
  private time = 0;
  private result?: Result;
  private provisional = false;
  private stale = false;
  /** A log that is followed may be silent for long, and the page must still get what came last. */
  private readonly timer = setInterval(() => this.refresh(), UPDATE.milliseconds);
  private predicted?: { time: number; theory?: Prediction };
  private shown?: { result: Result; contents: Contents };

  /** `endTime` says when the stream will end, or gives Infinity. Updates take at most `share` of the time. */
  constructor(
    private readonly viewers: Viewers,
    private readonly endTime: (start: StartEvent) => number,
    share = UPDATE.share,
  ) {
    this.throttle = new Throttle(UPDATE.milliseconds, share);
  }

  private seePacket(packet: Packet): void {
    const { viewers } = this;
    if (packet.kind === 'start') {
      this.start = packet;
      this.recorder = new ClipRecorder(packet, (clip) => viewers.send('clip', clip));
    } else if (packet.kind !== 'end') {
      this.recorder?.see(packet, viewers.watched);
    }
    this.time = 'until' in packet ? packet.until : packet.time;
    this.stale = true;
    this.refresh();
  }

  private refresh(): void {
    if (!this.stale || !this.viewers.watched || !this.throttle.take()) return;
    this.stale = false;
    this.throttle.charge(() => this.update());
  }

  /** An estimate of the warm-up itself, to be shown until the first real one. */
  private seeProvisional(result: Result): void {
    this.result = result;
    this.provisional = true;
  }

  private seeResult(result: Result): void {
    this.stale = true;
    this.provisional = false;
    this.result = result;
    const last = this.history.at(-1);
    if (!last || result.time - result.warmUp >= HISTORY_GROWTH * (last.time - result.warmUp))
      this.history.push(historyEntry(result));
  }

  /** Leaves the last estimates on the page, under `outcome`, and closes the connection. */
  async close(outcome: 'Finished' | 'Stopped' | 'Failed'): Promise<void> {
    clearInterval(this.timer);
    try {
      if (!this.viewers.watched) return;
      this.recorder?.flush();
      this.update(outcome);
    } finally {
      await this.viewers.close?.();
    }
  }

  /** A result that cannot be shown must not end the run. */
  private update(outcome?: string): void {
    try {
      this.sendState(outcome);
    } catch (error) {
      warnOnConsole(`the live page cannot show this result: ${messageOf(error)}`);
    }
  }

  private sendState(outcome?: string): void {
    const { start, result, time, provisional } = this;
    if (!start) return;
    if (result && result !== this.shown?.result) {
      if (!this.predicted || outcome || result.time > THEORY_GROWTH * this.predicted.time)
        this.predicted = { time: result.time, theory: theoryFor(result) };
      const { theory } = this.predicted;
      const history = [...this.history.filter((entry) => entry.time < result.time), historyEntry(result)];
      const warnings = provisional ? [PROVISIONAL] : [];
      this.shown = { result, contents: contentsOf({ ...result, theory, history, warnings }) };
    }
    const end = this.endTime(start);
    const reached = `time ${formatNumber(time, outcome ? 6 : 3)}${Number.isFinite(end) && !outcome ? ` of ${formatNumber(end)}` : ''}`;
    const state: LiveState = {
      title: declarationOf(start.model).title,
      params: `${start.model}: ${formatParams({ ...shownSettings({ ...start, params: { ...start.params } }), seed: start.seed === null ? null : String(start.seed) })}`,
      status: `${outcome ?? (result && !provisional ? 'Measuring' : 'Warming up')}: ${reached}`,
      progress:
        outcome === 'Finished'
          ? 1
          : Number.isFinite(end) && end > start.time
            ? (time - start.time) / (end - start.time)
            : null,
      finished: outcome !== undefined,
      ...(this.shown?.contents ?? { table: '', profiles: [], history: [] }),
    };
    this.viewers.send('state', state, state.finished);
  }
}
