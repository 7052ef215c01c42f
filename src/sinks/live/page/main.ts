import { Display } from './display.js';

const display = new Display();
const events = new EventSource('events');
events.addEventListener('clip', ({ data }) => display.seeClip(JSON.parse(data)));
events.addEventListener('state', ({ data }) => {
  const state = JSON.parse(data);
  display.seeState(state);
  if (state.finished) events.close();
});
events.addEventListener('error', () => display.setStatus('The run cannot be reached'));
