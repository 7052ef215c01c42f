// JavaScript engines differ in the last bit of these functions, and disks are chaotic. WebAssembly gives the same bits
// everywhere, so whatever sets a run's course is computed here.

export function exp(x: f64): f64 {
  return Math.exp(x);
}

export function expm1(x: f64): f64 {
  return Math.expm1(x);
}

export function log(x: f64): f64 {
  return Math.log(x);
}

export function log1p(x: f64): f64 {
  return Math.log1p(x);
}
