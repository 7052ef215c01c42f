import { expect, onTestFinished, test, vi } from 'vitest';
import { soon } from '../../src/sources/soon.js';

test("in a web worker, work waits for a timer that was set before the last work, and not for the page's thread", () => {
  const timers = [];
  vi.stubGlobal('setImmediate', undefined)
    .stubGlobal('MessageChannel', undefined)
    .stubGlobal('WorkerGlobalScope', {})
    .stubGlobal('setTimeout', (work) => timers.push(work));
  onTestFinished(() => void vi.unstubAllGlobals());
  const timersAtWork = [];
  const work = () => timersAtWork.push(timers.length) < 3 && soon(work);
  soon(work);
  soon(() => timersAtWork.push('called off'))();
  for (let turn = 0; turn < 4; turn++) timers.shift()();
  expect([timersAtWork, timers]).toEqual([[1, 1, 1], []]);
});
