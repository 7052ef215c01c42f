// Settings as the words of a command, and back.

import { InputError, messageOf } from './errors.js';

/** A word as a POSIX shell will read it back, whatever it holds. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

export function flagOf(name: string): string {
  return `--${name.replace(/(?<=.)[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A plain decimal as a number. Anything else stays text, so that validation refuses it by name. */
export function numberOrText(text: string): number | string {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : text;
}

/** A string in double or single quotes, or a word without any. */
const JSON_WORD = /"(?:\\.|[^"\\])*"|'([^']*)'|[^\s"'[\]{},:]+/g;

/** JSON's names and words may lack their double quotes, which Windows' shells take away. */
function withQuotes(json: string): string {
  return json.replace(JSON_WORD, (word, inSingleQuotes?: string) =>
    /^(["\d.+-]|(true|false|null)$)/.test(word) ? word : JSON.stringify(inSingleQuotes ?? word),
  );
}

/** A list or an object is JSON; anything else is as for `numberOrText`. */
export function jsonOrText(name: string, text: string): unknown {
  try {
    return /^\s*[[{]/.test(text) ? JSON.parse(withQuotes(text)) : numberOrText(text);
  } catch (error) {
    const hint = 'put the whole in double quotes, and none inside, as in "[{x: 0}, {x: 5}]"';
    throw new InputError(`${name} is not valid JSON (${messageOf(error)}): ${hint}`);
  }
}

/** The items of `a,b,c` or `a=1,b=2`. PowerShell writes spaces for the commas, so those part a list that has none. */
export function listItems(text: string): string[] {
  const spaces = text.includes('=') ? /(?<==.+)\s+(?=[\w.]+=)/ : /(?<![:/\s])\s+(?![:/\s])/;
  return text
    .trim()
    .split(text.includes(',') ? ',' : spaces)
    .map((item) => item.trim());
}

/** The text from which `jsonOrText` gives the value back. */
export function textOf(value: unknown): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** A tracerflow command. A setting that is true is a bare flag, and one that is false or undefined is left out. */
export function commandLine(words: string[], settings: Record<string, unknown>): string {
  const flags = Object.entries(settings).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    return value === true ? [flagOf(name)] : [flagOf(name), textOf(value)];
  });
  return ['tracerflow', ...words, ...flags].map(shellWord).join(' ');
}
