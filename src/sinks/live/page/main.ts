import { drawFigure } from '../../report/figure/draw.js';
import type { PlotModule } from '../../report/figure/marks.js';
import type { Clip, State } from '../messages.js';
import { between, drawChannel } from './channel.js';

/** Set by plot.js. */
declare const Plot: PlotModule;

const STILLS_PER_SECOND = 12;

const element = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

/** Messages wait here for the next frame of the screen, so a page that falls behind skips to the latest. */
const waiting: { state?: State; clip?: Clip } = {};
let playing: { clip: Clip; position: number } | undefined;
let paused = matchMedia('(prefers-reduced-motion: reduce)').matches;
let lastFrame = 0;

function showState({ title, params, status, progress, table, profiles, history }: State): void {
  document.title = `${status} · tracerflow`;
  for (const [id, text] of Object.entries({ title, params, status })) element(id).textContent = text;
  if (progress !== null) element<HTMLProgressElement>('progress').value = progress;
  element('table').innerHTML = table;
  for (const [id, figures] of Object.entries({ profiles, history }))
    element(id).innerHTML = figures
      .map((figure) => `<figure>${drawFigure(figure, { Plot, document })}</figure>`)
      .join('');
}

function startClip(clip: Clip): void {
  playing = { clip, position: 0 };
  element('film').hidden = false;
  element('film-caption').textContent =
    'The tracer is orange, and the view moves with it. This is a short stretch of the run, slowed down.' +
    (clip.bath ? '' : " The bath's events are not in this stream.");
}

/** Plays the clip to its end, and then the newest one; or the same again, if there is none. */
function play(seconds: number): void {
  if (playing && !paused) playing.position += seconds * STILLS_PER_SECOND;
  if (!playing || (!paused && playing.position >= playing.clip.stills.length - 1)) {
    const next = waiting.clip ?? playing?.clip;
    waiting.clip = undefined;
    if (next) startClip(next);
  }
  if (!playing) return;
  const { clip, position } = playing;
  const at = Math.floor(position);
  const still = between(clip.stills[at], clip.stills[at + 1] ?? clip.stills[at], position - at, clip.period);
  drawChannel(element('channel'), clip, still);
}

function onFrame(now: number): void {
  requestAnimationFrame(onFrame);
  play(Math.min(0.1, (now - lastFrame) / 1000));
  lastFrame = now;
  const { state } = waiting;
  waiting.state = undefined;
  if (state) showState(state);
}

function setPaused(value: boolean): void {
  paused = value;
  element('pause').textContent = paused ? 'Play' : 'Pause';
}

const events = new EventSource('events');
events.addEventListener('clip', ({ data }) => {
  waiting.clip = JSON.parse(data);
});
events.addEventListener('state', ({ data }) => {
  waiting.state = JSON.parse(data);
  if (waiting.state?.finished) events.close();
});
events.addEventListener('error', () => {
  const status = 'The run cannot be reached';
  if (waiting.state) waiting.state.status = status;
  element('status').textContent = status;
});
element('pause').addEventListener('click', () => setPaused(!paused));
setPaused(paused);
requestAnimationFrame(onFrame);
