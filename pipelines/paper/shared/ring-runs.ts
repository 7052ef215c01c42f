// The runs of the ring that Figures 8 and 9 share.

import type { FigureRun } from 'tracerflow';
import { predict, type TheoryOf } from 'tracerflow/theory';

export const ring = { length: 500, particles: 99, p: 1.3, q: 0.7 };

const rare = [0, 0.002, 0.005, 0.01, 0.015, 0.02];
const frequent = [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];

export const ringRuns: FigureRun[] = [...rare, ...frequent].map((epsilon) => ({
  model: 'ssep1d',
  params: { ...ring, epsilon },
  measure: ['velocity', 'bathCurrent', 'totalCurrent'],
  sharpen: true,
  ...(rare.includes(epsilon) ? { warmUp: 1e5, time: 8e5, fullTime: 3e6 } : { warmUp: 2e4, time: 1.2e5, fullTime: 5e5 }),
}));

export const meanField = {
  cause: 'approximation',
  note: 'Between ε = 0 and 1 the theory is a mean field for an endless ring, and weakest at small ε.',
} as const;

export const noNoise = 'At ε = 1 sharpening leaves no noise: our value there is exact, and owes nothing to the run.';

/** The paper's theory. At ε = 0 itself it changes to equations (43) to (45), so curves stop just short of that. */
export function longRing(epsilon: number): TheoryOf<'ssep1d'>['measurements'] {
  return predict('ssep1d', { ...ring, epsilon: Math.max(epsilon, 1e-9) }, { method: 'long-ring' }).measurements;
}
