// Redraws the pictures of docs/rule-models.md, each a moment of a run: npx tsx docs/figures/rule-models.js
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { Follower } from '../../dist/events/follower.js';
import { packetsOf } from '../../dist/events/stream.js';
import { letterKeys } from '../../dist/sinks/letter-keys.js';
import { FONT, INK, svgText } from '../../dist/sinks/report/figure/text.js';

const SITE = 11;
const here = (path) => new URL(path, import.meta.url);

async function lastMoment(source) {
  let follower;
  await packetsOf(source).forEach((packet) => {
    if (packet.kind === 'start') follower = new Follower(packet);
    else if (packet.kind !== 'end') follower.follow(packet);
  });
  return follower.restart();
}

function mark({ role, colour }, left, top) {
  if (role === 'obstacle')
    return `<path d="M${left} ${top}h${SITE}v${SITE}h-${SITE}z" fill="${colour}" shape-rendering="crispEdges"/>`;
  return `<circle cx="${left + SITE / 2}" cy="${top + SITE / 2}" r="4.7" fill="${colour}"/>`;
}

/** The tracer is in the middle column. */
function picture({ table, configuration: { x, y, letters } }) {
  const { length, width, sides } = table;
  const keys = letterKeys(table);
  const [wide, high] = [length * SITE, width * SITE];
  const particles = [...letters].flatMap((letter, id) => {
    const key = keys.find((each) => each.letter === letter);
    return key ? mark(key, ((x[id] - x[0] + length + (length >> 1)) % length) * SITE, (width - y[id]) * SITE) : [];
  });
  const legend = keys.map(
    (key, at) => mark(key, 100 * at, high + 10) + svgText(`${key.letter}, ${key.role}`, 100 * at + 16, high + 20, 13),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${wide + 12}" height="${high + 34}" viewBox="-6 -6 ${wide + 12} ${high + 34}" font-family="${FONT}" fill="${INK}">`,
    `<rect x="-6" y="-6" width="100%" height="100%" fill="white"/><rect width="${wide}" height="${high}" fill="#f5f7f9"/>`,
    sides === 'walls' ? `<path d="M0-1h${wide}M0 ${high + 1}h${wide}" stroke="${INK}" stroke-width="2"/>` : '',
    ...particles,
    ...legend,
    '</svg>\n',
  ].join('');
}

mkdirSync(here('rule-models'), { recursive: true });
for (const file of readdirSync(here('../../pipelines/models'))) {
  const { model } = (await import(here(`../../pipelines/models/${file}`))).default;
  const moment = await lastMoment(model({}, { seed: 1, time: 2000, onWarning() {} }));
  writeFileSync(here(`rule-models/${file.replace('.ts', '.svg')}`), picture(moment));
}
