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
export async function syntaxOf(path: string, text: string): Promise<Syntax | undefined> {
  if (!/\.[cm]?[jt]s$/.test(path)) return undefined;
  const { parse } = await import('@babel/parser');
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
