import { readFileSync } from 'node:fs';

// The ES library of TypeScript has no WebAssembly types, and the DOM's would let browser globals compile.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

export interface KernelMemory {
  readonly memory: { readonly buffer: ArrayBuffer };
}

const compiled = new Map<string, object>();

/** A fresh instance, with memory of its own, of kernels/NAME.ts. */
export function instantiate<Exports>(name: string): Exports & KernelMemory {
  const module =
    compiled.get(name) ??
    new WebAssembly.Module(readFileSync(new URL(`../dist/kernels/${name}.wasm`, import.meta.url)));
  compiled.set(name, module);
  return new WebAssembly.Instance(module).exports as Exports & KernelMemory;
}
