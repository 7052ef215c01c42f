/** The work that waits for a web worker's timer, and whether that is set. */
const waiting = new Set<() => void>();
let timerIsSet = false;

/** The next timer is set before the work begins, so the 4 ms by which a browser delays it have passed when that ends. */
function onTimer(): void {
  timerIsSet = waiting.size > 0;
  if (timerIsSet) setTimeout(onTimer);
  for (const work of [...waiting]) if (waiting.delete(work)) work();
}

/** Does `work` once timers, input and output have had their turn. Returns a function that calls it off. */
export function soon(work: () => void): () => void {
  const { setImmediate, clearImmediate } = globalThis as {
    setImmediate?(work: () => void): unknown;
    clearImmediate?(pending: unknown): void;
  };
  if (setImmediate && clearImmediate) {
    const pending = setImmediate(work);
    return () => clearImmediate(pending);
  }
  // WebKit sends a worker's messages to itself through the page's thread, which may be busy drawing.
  if ('WorkerGlobalScope' in globalThis) {
    waiting.add(work);
    if (!timerIsSet) setTimeout(onTimer);
    timerIsSet = true;
    return () => void waiting.delete(work);
  }
  // A hidden tab delays a page's timers by a second, but delivers a message at once.
  const { port1, port2 } = new MessageChannel();
  let wanted = true;
  port1.addEventListener('message', () => {
    port1.close();
    if (wanted) work();
  });
  port1.start();
  port2.postMessage(null);
  return () => {
    wanted = false;
  };
}
