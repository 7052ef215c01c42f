import { declarationOf, isDeclared } from '../../models/index.js';
import type { Axis } from '../report/figure/types.js';

const SYMBOLS: Record<string, string> = { epsilon: 'ε', lambda: 'λ', gamma: 'γ' };

export function symbolOf(name: string): string {
  return Object.hasOwn(SYMBOLS, name) ? SYMBOLS[name] : name;
}

export function timeAxis({ model }: { model: string }, label: string): Axis {
  return { label, unit: declarationOf(model).units.clock };
}

export function parameterAxis(model: string, name: string): Axis {
  const { length: size, rate } = declarationOf(model).units;
  const axes: Record<string, Axis> = {
    length: { label: 'length', unit: size },
    width: { label: 'width', unit: size },
    particles: { label: 'bath particles' },
    p: { label: "p, the tracer's forward rate", unit: rate },
    q: { label: "q, the tracer's backward rate", unit: rate },
    epsilon: { label: 'ε, exchange rate relative to hopping' },
    lambda: { label: 'λ, entry rate of the pressure site', unit: rate },
    pSwap: { label: 'p′, the rate of swaps forwards', unit: rate },
    qSwap: { label: 'q′, the rate of swaps backwards', unit: rate },
    sideRate: { label: "the tracer's rate to each side", unit: rate },
    tracerRow: { label: "the tracer's row" },
    probeColumn: { label: 'column of the pressure site', unit: size },
    force: { label: 'force', unit: 'kT / diameter' },
    tracerDiameter: { label: "the tracer's diameter", unit: size },
    trapStiffness: { label: 'stiffness of the trap', unit: 'kT / diameter²' },
    trapSpeed: { label: 'speed of the trap', unit: 'diameters / raw time' },
    gamma: { label: 'γ, friction', unit: rate },
    dt: { label: 'time step', unit: 'raw time' },
  };
  // In a user's model, p or gamma may mean anything.
  const isKnown = isDeclared(model) ? Object.hasOwn(axes, name) : name === 'length' || name === 'width';
  return isKnown ? axes[name] : { label: symbolOf(name) };
}
