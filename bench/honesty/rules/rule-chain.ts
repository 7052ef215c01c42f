// The master equation of a model's rules, read straight from their notation, in the frame of its one tracer.

import { Chain } from '../exact/chain.js';

type Rate = number | ((at: (along: number, across?: number) => string) => number);
export type Rules = Record<string, Rate | Record<string, Rate>>;

/** The rows from the top down, between walls, with the tracer in the first column. */
export type Picture = string[];

export interface RuleMove {
  rate: number;
  rule: string;
  /** The tracer's step along x. */
  step: number;
}

const DIRECTIONS = { right: [1, 0], left: [-1, 0], up: [0, -1], down: [0, 1] };

const tracerRow = (picture: Picture): number => picture.findIndex((row) => /[A-Z]/.test(row));

function* movesFrom(rules: Rules, picture: Picture): Generator<[RuleMove, Picture]> {
  const { length } = picture[0];
  for (const [rule, rates] of Object.entries(rules)) {
    const [before, after] = rule.split(' -> ').map((side) => [...side]);
    for (const [direction, [dx, dy]] of Object.entries(DIRECTIONS).slice(0, before.length > 1 ? 4 : 1)) {
      const rate = typeof rates === 'object' ? (rates[direction] ?? 0) : rates;
      for (let site = 0; site < length * picture.length; site++) {
        const place = (along: number, across = 0): [number, number] => [
          Math.floor(site / length) + along * dy - across * dx,
          (site + along * dx + across * dy + 9 * length) % length,
        ];
        const at = (along: number, across = 0): string =>
          picture[place(along, across)[0]]?.[place(along, across)[1]] ?? '#';
        if (!before.every((letter, along) => at(along) === letter)) continue;
        const rows = picture.map((row) => [...row]);
        for (const [along, letter] of after.entries()) rows[place(along)[0]][place(along)[1]] = letter;
        const [from, to] = [before, after].map((side) => side.join('').search(/[A-Z]/));
        const step = (to - from) * dx;
        const next = rows.map((row) => [...row.slice(step), ...row.slice(0, step)].join(''));
        yield [{ rate: typeof rate === 'number' ? rate : rate(at), rule: `${rule} ${direction}`, step }, next];
      }
    }
  }
}

export const ruleChain = (rules: Rules, start: Picture): Chain<Picture, RuleMove> =>
  new Chain(start, (picture) => [...movesFrom(rules, picture)]);

/** The letter at a profile's x and y, which is the row itself if the tracer changes rows. */
export function letterAt(picture: Picture, x: number, y: number, changesRows: boolean): string {
  return picture[changesRows ? picture.length - y : tracerRow(picture) - y].at(x) as string;
}
