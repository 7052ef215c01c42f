import { cumulants, density } from 'tracerflow';

export const usual = { cumulants: cumulants(), density: density() };
/** A job of these has some 1200 replicas. */
export const slow = { params: { length: 200, particles: 8, epsilon: 0 }, times: [1, 800], seed: 1 };
