// What can be told of a user's function without calling it.

import { InputError } from '../../errors.js';

export type Callback = (...values: never[]) => unknown;

const TEXT = /\/\/.*|\/\*[\s\S]*?\*\/|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"/g;
const DECLARED =
  /\b(?:const|let|var)\s*(\[[^\]]*\]|\{[^}]*\}|[\w$]+)|,\s*([\w$]+)\s*=(?![=>])(?<=\b(?:const|let|var)\b[^;]*)|\(([^()]*)\)\s*=>|([\w$]+)\s*=>|^[^(=]*\(([^)]*)\)/g;
const CHANGED =
  /(?<![.\w$])([A-Za-z_$][\w$]*)(?:\.[\w$]+|\[[^\]]*\])*\s*(?:[-+*/%&|^?]{0,2}=(?![=>])|\+\+|--|\.(?:push|pop|shift|set|add|delete|clear|fill)\()|(?:\+\+|--)([A-Za-z_$][\w$]*)/g;

/** Whether a function's own text changes a variable from outside it. What it does through other functions is not seen. */
export function writesOutside(callback: Callback): boolean {
  const text = String(callback).replace(TEXT, '');
  const own = [...text.matchAll(DECLARED)].flatMap(
    (match) =>
      match
        .slice(1)
        .join(' ')
        .match(/[\w$]+/g) ?? [],
  );
  return [...text.matchAll(CHANGED)].some(([, target, prefixed]) => !own.includes(target ?? prefixed));
}

export function checkFunction(owner: string, candidate: unknown): void {
  if (typeof candidate !== 'function')
    throw new InputError(`${owner} must be given a function; got ${typeof candidate}`);
  if (candidate.constructor.name.startsWith('Async'))
    throw new InputError(`${owner} cannot take an async function: it needs each answer at once, so leave out async`);
}
