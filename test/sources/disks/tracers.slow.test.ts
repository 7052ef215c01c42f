import { gap } from 'tracerflow';
import { test } from 'vitest';
import { expectAgreement } from '../../helpers.js';
import { run, sum } from './helpers.js';

test('two tracers with equal forces and no bath have the equilibrium gap', async () => {
  const [length, room, bins] = [6, 1.5, 12];
  const measured = await run({ length, width: room + 1, particles: 0, force: 1, tracers: 2 }, 2e5, {
    gap: gap({ bins }),
  });
  // The chance that two centres, uniform across the channel, are far enough apart in y.
  const weight = (x) => (Math.abs(x) >= 1 ? 1 : (1 - Math.sqrt(1 - x * x) / room) ** 2);
  const inBin = ({ x }) => ({
    value: sum(
      Array.from({ length: 500 }, (_, at) => ({ value: weight(x + ((at + 0.5) / 500 - 0.5) * (length / bins)) })),
    ),
  });
  const whole = sum(measured.gap.map(inBin));
  for (const bin of measured.gap) expectAgreement(bin, inBin(bin).value / whole, { maxError: 0.0015 });
});
