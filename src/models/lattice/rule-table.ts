import { memoised } from '../memoised.js';
import { HOLE, type Letter, type Rule, type RuleTable, type Start } from '../rules/table.js';
import type { Lattice, Tracer } from './description.js';
import { startRegions } from './initial.js';

/** The bath's letter in a built-in lattice's table. */
export const BATH: Letter = 1;

/** Each direction, with the names of a tracer's rates in it. */
const TRACER_RATES = [
  { dx: 1, dy: 0, hop: 'p', swap: 'pSwap' },
  { dx: -1, dy: 0, hop: 'q', swap: 'qSwap' },
  { dx: 0, dy: 1, hop: 'sideRate', swap: 'sideSwap' },
  { dx: 0, dy: -1, hop: 'sideRate', swap: 'sideSwap' },
] as const;

const ratesOf = (tracer: Tracer): string => TRACER_RATES.map(({ hop, swap }) => [tracer[hop], tracer[swap]]).join();

function tracerRules({ swapDistance }: Lattice, tracer: Tracer, from: Letter, name: string): Rule[] {
  return TRACER_RATES.flatMap(({ dx, dy, hop, swap }): Rule[] => {
    const between = swapDistance > 1 ? [{ dx, dy, classes: [[HOLE]] }] : [];
    const [gap, step] = ['.'.repeat(between.length), { dx: swapDistance * dx, dy: swapDistance * dy }];
    return [
      { text: `${name}. -> .${name}`, from, to: HOLE, step: { dx, dy }, neighbours: [], rates: [tracer[hop]] },
      { text: `${name}${gap}o -> o${gap}${name}`, from, to: BATH, step, neighbours: between, rates: [tracer[swap]] },
    ];
  }).filter(({ rates }) => rates[0] > 0);
}

function bathStart(lattice: Lattice): Omit<Start, 'tracers'> {
  const { length, width, particles, initial, tracers } = lattice;
  if (initial === 'uniform') return { layout: [], scattered: [{ letter: BATH, count: particles }] };
  if (initial !== 'even' && 'ahead' in initial) {
    const [first, half] = [tracers[0].x + 1, Math.floor(length / 2)];
    const behind = { first: (first + half) % length, count: length - half };
    const scattered = [
      { letter: BATH, count: initial.ahead, columns: { first: first % length, count: half } },
      { letter: BATH, count: particles - initial.ahead, columns: behind },
    ];
    return { layout: [], scattered };
  }
  const layout = Array.from({ length: width }, () => new Array<Letter>(length).fill(HOLE));
  for (const site of startRegions(lattice)[0].sites) layout[site % width][Math.floor(site / width)] = BATH;
  return { layout, scattered: [] };
}

/** A built-in lattice as rules, but for its pressure site. Tracers with equal rates share a letter. */
export function ruleTableOf(lattice: Lattice): RuleTable {
  const { length, width, sides } = lattice;
  const letters = ['.', 'o'];
  const rules = TRACER_RATES.slice(0, width > 1 ? 4 : 2).map(
    ({ dx, dy }): Rule => ({ text: 'o. -> .o', from: BATH, to: HOLE, step: { dx, dy }, neighbours: [], rates: [1] }),
  );
  const letterOf = new Map<string, Letter>();
  const tracers = lattice.tracers.map((tracer) => {
    const rates = ratesOf(tracer);
    if (!letterOf.has(rates)) {
      const name = letterOf.size === 0 ? 'T' : `T${letterOf.size + 1}`;
      letterOf.set(rates, letters.length);
      rules.push(...tracerRules(lattice, tracer, letters.length, name));
      letters.push(name);
    }
    return { x: tracer.x, y: tracer.row, letter: letterOf.get(rates) as Letter };
  });
  const { layout, scattered } = bathStart(lattice);
  const start = { tracers, layout, scattered: scattered.filter(({ count }) => count > 0) };
  return { length, width, sides, letters, rules, start };
}

/** Any lattice's table: the user's own, or the built-in's. */
export const tableOf = memoised((lattice: Lattice): RuleTable => lattice.table ?? ruleTableOf(lattice));
