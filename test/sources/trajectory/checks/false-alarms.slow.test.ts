import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { measure, trajectory, velocity } from '../../../../src/index.js';
import { scratchFolder } from '../../../helpers.js';
import { dumpOf, randomFrom, range, tableOf, wrap } from '../helpers.js';

/** Returns what analyses one content after another, through the same file. */
const analyser = () => {
  const path = join(scratchFolder(), 'film');
  return async (content, options, measurements) => {
    const warnings = [];
    writeFileSync(path, content);
    const source = trajectory(path, { ...options, onWarning: (text) => warnings.push(text) });
    return { ...(await lastValueFrom(source.pipe(measure(measurements)))), warnings };
  };
};

/** Lost spots, and steps that are long for the channel, are facts of the file. */
const isFact = /tracer is missing|too far apart to unwrap|over half of the channel|cut short/;

/** A clean recording of any ordinary kind: short or long, sparse or dense in time, noisy, in whole pixels, with lost spots. */
function cleanRecording(seed) {
  const random = randomFrom(seed);
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  range(5).forEach(random);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const [count, particles, length, width] = [pick(5, 15, 40, 150), pick(1, 2, 4, 12), pick(20, 100), pick(0.3, 2, 6)];
  const [drift, step, blur, memory] = [pick(0, 0.02, 0.3, -0.3, 2), pick(0.03, 0.3, 1), pick(0, 0.1), pick(0, 0, 0.8)];
  const format = pick('table', 'ring', 'unwrapped', 'wrapped');
  // Laplace's tails are longer than a Gaussian's, as those of a crowded bath are.
  const kick = pick(normal, () => (Math.log(random()) - Math.log(random())) / Math.SQRT2);
  const sparse = format === 'unwrapped' ? pick(1, 30) : 1;
  const state = range(particles).map(() => ({ x: length * random(), y: width * random(), vx: 0, vy: 0 }));
  const frames = range(count).map(() =>
    state.map((spot, at) => {
      spot.vx = memory * spot.vx + (1 - memory) * step * kick();
      spot.vy = memory * spot.vy + (1 - memory) * step * kick();
      spot.x += sparse * (spot.vx + (at === 0 ? drift : drift / 10));
      spot.y += spot.vy;
      const y = Math.abs(wrap(spot.y + width, 2 * width) - width);
      return { id: at + 1, x: spot.x + blur * normal(), y: y + blur * normal() };
    }),
  );
  const [grain, lost] = [pick(0.001, 0.25), pick(0, 0.1)];
  const printed = (value) => (grain * Math.round(value / grain)).toFixed(3);
  const along = (x) => printed(['ring', 'wrapped'].includes(format) ? wrap(x, length) : x);
  const row = ({ id, x, y }, frame) => (frame < 2 || random() >= lost) && [frame, id, along(x), printed(y)];
  const kind = { format, count, particles, length, width, drift, step, blur, memory, sparse, grain, lost };
  if (format === 'table' || format === 'ring')
    return [tableOf(frames, undefined, row), format === 'ring' ? { length } : {}, kind];
  const cells = ({ id, x, y }) => [id, along(x), y.toFixed(4)];
  const box = `pp ff pp\n0 ${length}\n-1 ${width + 1}\n-1 1`;
  return [dumpOf(frames, { columns: format === 'wrapped' ? 'id x y' : 'id xu y', cells, box }), {}, kind];
}

test('under one clean recording in a hundred draws a warning about its steps, direction or particle roles', async () => {
  const analysed = analyser();
  const alarms = [];
  for (const seed of range(400)) {
    const [content, options, kind] = cleanRecording(seed + 1);
    const { warnings } = await analysed(content, { tracer: 1, ...options }, { v: velocity() }).catch((e) => ({
      warnings: [/every x is/.test(e.message) ? 'cut short' : e.message],
    }));
    alarms.push(
      ...warnings.filter((text) => !isFact.test(text)).map((text) => `${Object.values(kind)}: ${text.slice(0, 150)}`),
    );
  }
  expect(alarms.length, alarms.join('\n')).toBeLessThan(4);
});
