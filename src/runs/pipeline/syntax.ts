import { createRequire } from 'node:module';
import type { Node, Program } from '@babel/types';

export interface Syntax {
  program: Program;
  /** Every node of the program. */
  nodes: Node[];
}

function collect(value: unknown, nodes: Node[]): Node[] {
  if (typeof value !== 'object' || value === null) return nodes;
  if ('type' in value) nodes.push(value as Node);
  for (const [key, child] of Object.entries(value)) if (key !== 'loc') collect(child, nodes);
  return nodes;
}

/** Parses a script. Data, and a script that cannot be parsed, have no syntax. */
export function syntaxOf(path: string, text: string): Syntax | undefined {
  if (!/\.[cm]?[jt]s$/.test(path)) return undefined;
  // `import` would first scan this large CommonJS file for its exports.
  const { parse } = createRequire(import.meta.url)('@babel/parser') as typeof import('@babel/parser');
  try {
    const { program } = parse(text, {
      sourceType: 'unambiguous',
      plugins: path.endsWith('ts') ? ['typescript', 'decorators'] : [],
      attachComment: false,
      createImportExpressions: true,
      errorRecovery: true,
    });
    return { program, nodes: collect(program, []) };
  } catch {
    return undefined;
  }
}
