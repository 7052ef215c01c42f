import { expect, onTestFinished, test, vi } from 'vitest';

test("the library's error names the cure when there is no room for a kernel", async () => {
  const { instantiate } = await import('../src/wasm.js');
  const instance = vi.spyOn(WebAssembly, 'Instance').mockImplementation(
    class {
      constructor() {
        throw new RangeError('Out of memory: Cannot allocate Wasm memory for new instance');
      }
    },
  );
  onTestFinished(() => instance.mockRestore());
  expect(() => instantiate('lattice')).toThrow(/ulimit -v.*--disable-wasm-trap-handler/);
});
