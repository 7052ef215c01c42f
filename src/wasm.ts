import { kernels } from '#embedded';

// The ES library of TypeScript has no WebAssembly types, and the DOM's would let browser globals compile.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

export interface KernelMemory {
  readonly memory: { readonly buffer: ArrayBuffer };
}

const compiled = new Map<string, object>();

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
  return new WebAssembly.Instance(module).exports as Exports & KernelMemory;
}
