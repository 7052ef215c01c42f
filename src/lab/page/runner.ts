import { Display } from '../../sinks/live/page/display.js';
import { element, save } from '../../sinks/live/page/elements.js';
import { commandOf } from '../command.js';
import type { WorkerReply, WorkerRequest } from '../lab-run.js';
import type { LabPlan } from '../settings.js';

/** The text of worker.ts and all that it imports, put here by the build. */
declare const WORKER: string;

function showCommand(plan: LabPlan): void {
  // Writing the same text again would undo the user's selection of it.
  if (element('command').textContent !== commandOf(plan)) element('command').textContent = commandOf(plan);
}

/** Runs one plan at a time and shows it. Each gets a new worker, so that nothing is left of the one before. */
export class Runner {
  private readonly display = new Display();
  private readonly script = URL.createObjectURL(new Blob([WORKER], { type: 'text/javascript' }));
  private worker?: Worker;
  private plan?: LabPlan;
  private running = false;

  constructor(private readonly onFailure: (message: string) => void) {
    element('csv').addEventListener('click', () => this.ask('csv'));
    element('stop').addEventListener('click', () => {
      if (this.running) this.ask('stop');
      else if (this.plan) this.start(this.plan);
    });
  }

  start(plan: LabPlan): void {
    this.worker?.terminate();
    const worker = new Worker(this.script);
    Object.assign(this, { worker, plan });
    this.display.restart();
    let measured = plan;
    const see = (reply: WorkerReply): void => {
      if (reply.kind === 'clip') this.display.seeClip(reply.data);
      else if (reply.kind === 'state') {
        this.display.seeState(reply.data);
        if (!reply.data.finished) return;
        this.setRunning(false);
        // The command that repeats a stopped run ends at the time that it reached.
        if (reply.data.progress !== 1) showCommand(measured);
      } else if (reply.kind === 'measured') {
        measured = { ...plan, ...reply.data };
        showCommand({ ...measured, time: plan.time });
        element<HTMLButtonElement>('csv').disabled = false;
      } else if (reply.kind === 'csv') save(`${plan.model}-${plan.seed}.csv`, 'text/csv', reply.data);
      else this.fail(reply.data);
    };
    worker.onmessage = ({ data }) => worker === this.worker && see(data);
    worker.onerror = ({ message = 'this browser could not start the simulation' }) => this.fail(message);
    showCommand(plan);
    element<HTMLButtonElement>('csv').disabled = true;
    element('results').hidden = false;
    this.setRunning(true);
    this.ask(plan);
  }

  /** Ends the run and takes it off the page, as it is not what the link asks for. */
  clear(): void {
    this.worker?.terminate();
    this.worker = undefined;
    element('results').hidden = true;
    this.display.setStatus('Not running');
  }

  private ask(request: WorkerRequest): void {
    this.worker?.postMessage(request);
  }

  private fail(message: string): void {
    this.clear();
    this.onFailure(message);
  }

  private setRunning(running: boolean): void {
    this.running = running;
    element('stop').textContent = running ? 'Stop' : 'Run again';
  }
}
