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
  // A browser delays a timer by 4 ms, and by a second in a hidden tab. It delivers a message at once.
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
