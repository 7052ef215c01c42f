// The runs of the lattice channel whose wall pressure Figures 5 and 6 measure.

import type { FigureRun } from 'tracerflow';

export const wideChannel = { length: 81, width: 9, particles: 365, p: 1.9, q: 0.1 };
export const meanDensity = wideChannel.particles / (wideChannel.length * wideChannel.width - 1);

/** One run for each place of the pressure site and each of its entry rates. */
export function probeRuns(
  columns: number[],
  lambdas: number[],
  times: { time: number; fullTime: number },
): FigureRun[] {
  return columns.flatMap((probeColumn) =>
    lambdas.map((lambda) => ({
      model: 'ssep2d',
      params: { ...wideChannel, probeColumn, lambda },
      measure: ['wallDensity'],
      sharpen: true,
      warmUp: 1e3,
      ...times,
    })),
  );
}
