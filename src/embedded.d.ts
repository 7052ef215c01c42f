// The build writes this module, so that nothing is read from a file and a bundler needs no set-up.

/** The package's version. */
export const version: string;

/** Each WebAssembly module in base 64, by the name of its file in kernels/. */
export const kernels: Record<string, string>;
