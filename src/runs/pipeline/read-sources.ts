import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import type { Node } from '@babel/types';
import { fileError } from '../../errors.js';
import { namedImports } from './named-imports.js';
import { ownTime } from './own-time.js';
import { type Syntax, syntaxOf } from './syntax.js';

/** A file and the user's own modules that it imports. */
export interface Sources {
  /** What each file held, by its real path. */
  contents: Map<string, Buffer>;
  /** A hash of them all, less their indentation and the pipeline's own time. Folders store it, so it must not change. */
  digest: string;
}

const VERBATIM = ['StringLiteral', 'DirectiveLiteral', 'TemplateElement', 'RegExpLiteral'];

/** A line break can end a statement or a comment, so it stays one. */
function collapseSpace(code: string): string {
  return code.replace(/\s+/g, (space) => (/[\n\r\u2028\u2029]/.test(space) ? '\n' : ' '));
}

function significantText(text: string, { nodes }: Syntax, omitted: Node[]): string {
  const spans = [...omitted, ...nodes.filter(({ type }) => VERBATIM.includes(type))]
    .map((node) => ({ start: Number(node.start), end: Number(node.end), kept: !omitted.includes(node) }))
    .sort((one, other) => one.start - other.start);
  let [significant, position] = ['', 0];
  for (const { start, end, kept } of spans) {
    significant += collapseSpace(text.slice(position, start)) + (kept ? text.slice(start, end) : '');
    position = end;
  }
  return (significant + collapseSpace(text.slice(position))).trim();
}

function read(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

const hashOf = (data: string | Buffer): string => createHash('sha256').update(data).digest('hex');

/** Reads the `entry`, the files that were `loaded` with it, and any others that these name. All paths are real. */
export function readSources(entry: string, loaded: Iterable<string>): Sources {
  const files = new Set([entry, ...loaded]);
  const contents = new Map<string, Buffer>();
  const hashes: string[] = [];
  for (const file of files) {
    const bytes = read(file);
    contents.set(file, bytes);
    const text = bytes.toString();
    const syntax = syntaxOf(file, text);
    for (const named of syntax ? namedImports(file, syntax) : []) files.add(named);
    // The names are relative, so that a project may move.
    const name = file === entry ? '' : relative(dirname(entry), file).replaceAll(sep, '/');
    const significant = syntax ? significantText(text, syntax, file === entry ? ownTime(syntax) : []) : bytes;
    hashes.push(`${hashOf(significant)} ${name}`);
  }
  return { contents, digest: hashOf(hashes.sort().join('\n')).slice(0, 16) };
}
