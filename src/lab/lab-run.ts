import { lastValueFrom, type Observable, pipe, tap } from 'rxjs';
import type { TracerEvent } from '../events/types.js';
import type { Result } from '../models/result.js';
import { density } from '../operators/density.js';
import { sharpenAll } from '../operators/sharpen/sharpen.js';
import { builtIn } from '../runs/catalogue.js';
import { type RunState, resultsOf } from '../runs/path.js';
import type { Clip, LiveState } from '../sinks/live/messages.js';
import { LiveView } from '../sinks/live/view.js';
import { toTable } from '../sinks/to-table.js';
import { disks } from '../sources/disks.js';
import { ssep1d, ssep2d } from '../sources/lattice.js';
import type { SourceOptions } from '../sources/simulate.js';
import { theoryFor } from '../theory/theory-for.js';
import { editedLattice } from './edited-rules.js';
import { type LabModel, type LabPlan, measuredIn } from './settings.js';

/** What the page asks of its worker: first a run, and then any of the others. */
export type WorkerRequest = LabPlan | 'stop' | 'csv';

export type WorkerReply =
  | { kind: 'clip'; data: Clip }
  | { kind: 'state'; data: LiveState }
  | { kind: 'csv' | 'failure'; data: string }
  /** The time that the results have reached, and whether any of them is sharpened. */
  | { kind: 'measured'; data: Pick<LabPlan, 'time' | 'sharpen'> };

const SOURCES: Record<LabModel, (params: object, options: SourceOptions) => Observable<TracerEvent>> = {
  ssep1d,
  ssep2d,
  disks,
  rules: editedLattice,
};

/** The share of the time that updates may take. It is more than under `--live`, as the lab exists to be watched. */
const UPDATE_SHARE = 0.1;

/** One run of the lab, on the path that every run takes, with the live view watching. */
export class LabRun {
  private readonly stopper = new AbortController();
  private result?: Result;

  constructor(private readonly reply: (reply: WorkerReply) => void) {}

  async run(plan: LabPlan): Promise<void> {
    const { model, params, seed, time, warmUp, sharpen } = plan;
    const viewers = { watched: true, send: (kind: string, data: object) => this.reply({ kind, data } as WorkerReply) };
    const view = new LiveView(viewers, () => time, UPDATE_SHARE);
    const runState: RunState = { history: [] };
    const report = (result: Result): void => {
      this.result = result;
      const data = { time: result.time, sharpen: Boolean(result.sharpened?.length) };
      if (result.time > result.warmUp) this.reply({ kind: 'measured', data });
    };
    const watch = { ...view.watchers, results: pipe(view.watchers.results, tap(report)) };
    // The page shows the model's warnings itself.
    const source = SOURCES[model](params, { seed, time, onWarning: () => undefined });
    const { names, letters } = measuredIn(plan);
    const usual = builtIn(model, names);
    for (const letter of letters) usual[`density of ${letter}`] = density({ of: letter });
    const measurements = sharpen ? sharpenAll(usual) : usual;
    await lastValueFrom(resultsOf(source, measurements, { warmUp, watch, runState, signal: this.stopper.signal }));
    await view.close(runState.interrupted ? 'Stopped' : 'Finished');
  }

  stop(): void {
    this.stopper.abort();
  }

  /** The latest result, with a row for each estimate and each bin, and the theory beside it. */
  csv(): string {
    return this.result ? toTable({ ...this.result, theory: theoryFor(this.result) }).toCSV() : '';
  }
}
