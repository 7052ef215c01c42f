export const INK = '#1f2933';
export const GREY = '#7b8794';
export const FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif";

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
const SCRIPT = /([_^])\{([^{}]*)\}/g;

/** Text that stays text in HTML and XML, as content or in an attribute. What XML forbids becomes a space. */
export function escapeText(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

/** Turns the subscripts and superscripts of escaped text into SVG. Unlike `baseline-shift`, `dy` works everywhere. */
export function svgScripts(escaped: string): string {
  return escaped.replace(SCRIPT, (_, sign, script) => {
    const shift = sign === '_' ? 4 : -5;
    return `<tspan dy="${shift}" font-size="72%">${script}</tspan><tspan dy="${-shift}">\u200B</tspan>`;
  });
}

/** Text as HTML, with its subscripts and superscripts. */
export function htmlText(text: string): string {
  return escapeText(text).replace(SCRIPT, (_, sign, script) =>
    sign === '_' ? `<sub>${script}</sub>` : `<sup>${script}</sup>`,
  );
}

/** A slight overestimate of a text's width in pixels: there is no browser at hand to measure it. */
export function textWidth(text: string, size: number): number {
  let width = 0;
  for (const character of text.replace(SCRIPT, '$2')) {
    if (/[ijlft.,:;'|!/()[\] r]/.test(character)) width += 0.32;
    else if (/[mwMW@%]/.test(character) || character >= '\u2E80') width += 1;
    else width += /[A-Z&]/.test(character) ? 0.74 : 0.58;
  }
  return width * size;
}

/** Cuts a text short, with an ellipsis, if it is wider than `width`. */
export function shorten(text: string, size: number, width: number): string {
  if (textWidth(text, size) <= width) return text;
  const characters = [...text].slice(0, 400);
  while (characters.length > 1 && textWidth(`${characters.join('')}…`, size) > width) characters.pop();
  return `${characters.join('')}…`;
}

/** Breaks a text between words into at most `most` lines. */
export function wrap(text: string, size: number, width: number, most: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && (lines.length === most || textWidth(joined, size) <= width))
      lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines.map((line) => shorten(line, size, width));
}

export function svgText(text: string, x: number, y: number, size: number, attributes = ''): string {
  return `<text x="${x}" y="${y}" font-size="${size}" ${attributes}>${svgScripts(escapeText(text))}</text>`;
}
