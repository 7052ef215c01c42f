import { kernels } from '#embedded';
import { InputError } from './errors.js';

// The ES library of TypeScript has no WebAssembly types, and the DOM's would let browser globals compile.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

export interface KernelMemory {
  readonly memory: { readonly buffer: ArrayBuffer };
}

const compiled = new Map<string, object>();
let instances = 0;

function bytesOf(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** A fresh instance, with memory of its own, of kernels/NAME.ts. */
export function instantiate<Exports>(name: string): Exports & KernelMemory {
  const module = compiled.get(name) ?? new WebAssembly.Module(bytesOf(kernels[name]));
  compiled.set(name, module);
  // Each instance reserves much address space and little heap, so under `ulimit -v` garbage is collected by hand.
  if (++instances % 3 === 0) (globalThis as { freeKernels?(): void }).freeKernels?.();
  try {
    return new WebAssembly.Instance(module).exports as Exports & KernelMemory;
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new InputError(
      'there is no room for a WebAssembly memory. Under a limit on address space (ulimit -v), start Node with --disable-wasm-trap-handler',
      { cause },
    );
  }
}
