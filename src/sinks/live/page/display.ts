import { legendHtml } from '../../report/legend-html.js';
import type { Clip, LiveState } from '../messages.js';
import { between, drawChannel } from './channel.js';
import { element } from './elements.js';
import { FigureColumn } from './figure-column.js';

const STILLS_PER_SECOND = 12;

function viewNote({ keys, companions }: Clip): string {
  if (keys) return 'The view moves with the tracer at 0.';
  return companions.length > 0
    ? 'The view moves with the orange tracer; the other tracers are purple.'
    : 'The tracer is orange, and the view moves with it.';
}

/** Shows a run's messages, in the live page and in the lab. */
export class Display {
  private readonly profiles = new FigureColumn(element('profiles'));
  private readonly history = new FigureColumn(element('history'));
  /** Messages wait for the next frame of the screen, so a page that falls behind skips to the latest. */
  private state?: LiveState;
  /** One of these updates is done in each frame, so that the numbers show at once and the film keeps moving. */
  private jobs: ((state: LiveState) => void)[] = [];
  private isDrawn = true;
  private nextClip?: Clip;
  private playing?: { clip: Clip; position: number };
  private paused = false;
  private lastFrame = 0;

  constructor() {
    this.setPaused(matchMedia('(prefers-reduced-motion: reduce)').matches);
    element('pause').addEventListener('click', () => this.setPaused(!this.paused));
    addEventListener('resize', () => {
      this.isDrawn = false;
    });
    this.onFrame(0);
  }

  /** Dims what is shown, which keeps its place until a new run has something to put there. */
  restart(): void {
    this.playing = undefined;
    this.nextClip = undefined;
    for (const id of ['film', 'columns']) element(id).ariaBusy = 'true';
    this.setStatus('Starting…');
  }

  seeClip(clip: Clip): void {
    this.nextClip = clip;
  }

  seeState(state: LiveState): void {
    const { title, params, status, progress } = state;
    for (const [id, text] of Object.entries({ title, params })) element(id).textContent = text;
    if (progress !== null) element<HTMLProgressElement>('progress').value = progress;
    this.setStatus(status);
    if (state.table === '' && !state.finished) return;
    element('columns').ariaBusy = 'false';
    this.state = state;
    this.isDrawn = false;
  }

  setStatus(status: string): void {
    document.title = `${status} · tracerflow`;
    element('status').textContent = status;
  }

  private setPaused(paused: boolean): void {
    this.paused = paused;
    element('pause').textContent = paused ? 'Play' : 'Pause';
  }

  private onFrame(now: number): void {
    requestAnimationFrame((next) => this.onFrame(next));
    this.play(Math.min(0.1, (now - this.lastFrame) / 1000));
    this.lastFrame = now;
    if (!this.state) return;
    if (this.jobs.length === 0 && !this.isDrawn) {
      this.isDrawn = true;
      this.jobs = [
        ({ table }) => {
          element('table').innerHTML = table;
        },
        ({ profiles }) => this.profiles.show(profiles),
        ({ history }) => this.history.show(history),
      ];
    }
    this.jobs.shift()?.(this.state);
  }

  private startClip(clip: Clip): void {
    this.playing = { clip, position: 0 };
    Object.assign(element('film'), { hidden: false, ariaBusy: 'false' });
    element('legend').innerHTML = clip.keys ? legendHtml(clip.keys) : '';
    element('film-caption').textContent =
      viewNote(clip) +
      ' This is a short stretch of the run, slowed down.' +
      (clip.bath ? '' : " The bath's events are not in this stream.");
  }

  /** Plays the clip to its end, and then the newest one; or the same again, if there is none. */
  private play(seconds: number): void {
    const { playing, paused } = this;
    if (playing && !paused) playing.position += seconds * STILLS_PER_SECOND;
    if (!playing || (!paused && playing.position >= playing.clip.stills.length - 1)) {
      const next = this.nextClip ?? playing?.clip;
      this.nextClip = undefined;
      if (next) this.startClip(next);
    }
    // A film that stands still is drawn again only with the rest, as when the window changes its size.
    if (!this.playing || (paused && this.playing === playing && this.isDrawn)) return;
    const { clip, position } = this.playing;
    const at = Math.floor(position);
    const still = between(clip.stills[at], clip.stills[at + 1] ?? clip.stills[at], position - at, clip);
    drawChannel(element('channel'), clip, still);
  }
}
