import type { LetterKey } from '../letter-keys.js';
import { svgText } from './figure/text.js';

/** The keys are SVG, as the live page's policy allows no style attribute. */
export function legendHtml(keys: LetterKey[]): string {
  const entries = keys.map(({ letter, role, colour }) => {
    const shape = `<rect width="22" height="22" rx="${role === 'obstacle' ? 0 : 11}" fill="${colour}"/>`;
    const name = svgText(letter, 11, 16, 14, 'fill="white" font-weight="bold" text-anchor="middle"');
    return `<li><svg viewBox="0 0 22 22">${shape}${name}</svg>${role}</li>`;
  });
  return `<ul class="letters" aria-label="legend">${entries.join('')}</ul>`;
}
