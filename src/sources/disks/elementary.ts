import { instantiate } from '../../wasm.js';

type Elementary = Pick<Math, 'exp' | 'expm1' | 'log' | 'log1p'>;

let kernel: Elementary | undefined;

/** Functions of `Math` that give the same bits in Node and in every browser. */
export function elementary(): Elementary {
  kernel ??= instantiate<Elementary>('elementary');
  return kernel;
}
