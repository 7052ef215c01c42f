import { definePipeline, derive, gap } from 'tracerflow';

export const pair = { length: 40, tracers: 2 };
export const bins = 40;

// The distance between the two tracers, whichever leads. The errors allow for the correlation of the two sides.
const measured = { gap: gap({ bins }) };

export default definePipeline({
  model: 'disks',
  params: pair,
  measurements: {
    distance: derive(measured, ({ gap }) =>
      gap.slice(bins / 2).map(({ x, value }, bin) => ({ x, value: value + gap[bins / 2 - 1 - bin].value })),
    ),
    meanDistance: derive(measured, ({ gap }) => gap.reduce((sum, { x, value }) => sum + Math.abs(x) * value, 0)),
  },
});
