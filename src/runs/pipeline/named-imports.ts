import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import type { Node } from '@babel/types';
import { isOwnFile } from './is-own-file.js';
import type { Syntax } from './syntax.js';

function specifierOf(node: Node): string | undefined {
  if (('importKind' in node && node.importKind === 'type') || ('exportKind' in node && node.exportKind === 'type'))
    return undefined;
  const isRequire =
    node.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'require';
  const source = isRequire ? node.arguments[0] : 'source' in node ? node.source : undefined;
  if (source?.type === 'TemplateLiteral' && source.expressions.length === 0) return source.quasis[0].value.raw;
  return source?.type === 'StringLiteral' ? source.value : undefined;
}

function resolved(specifier: string, importer: string): string[] {
  const { resolve } = createRequire(importer);
  for (const spelling of [specifier, specifier.replace(/\.([cm]?)js$/, '.$1ts'), `${specifier}.ts`]) {
    try {
      return [resolve(spelling)];
    } catch {
      // An import that is never carried out need not exist.
    }
  }
  return [];
}

/** The user's files that a script imports or requires by name, even inside a function that has not been called yet. */
export function namedImports(path: string, { nodes }: Syntax): string[] {
  return nodes
    .flatMap((node) => specifierOf(node) ?? [])
    .flatMap((specifier) => resolved(specifier, path))
    .filter((file) => isAbsolute(file) && isOwnFile(file));
}
