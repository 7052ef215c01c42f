import type { Node } from '@babel/types';
import type { Syntax } from './syntax.js';

function nameOf(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'StringLiteral' ? node.value : undefined;
}

function isArithmetic(node: Node): boolean {
  if (node.type === 'BinaryExpression') return isArithmetic(node.left) && isArithmetic(node.right);
  return node.type === 'NumericLiteral';
}

/** How often a variable's name is written, its declaration included. The names of properties do not count. */
function mentionsOf(name: string, { nodes }: Syntax): number {
  const labels = new Set<Node>();
  for (const node of nodes) {
    if ('computed' in node && !node.computed) labels.add('key' in node ? node.key : node.property);
    if (node.type === 'ExportSpecifier') labels.add(node.exported);
  }
  return nodes.filter((node) => node.type === 'Identifier' && node.name === name && !labels.has(node)).length;
}

/** What an expression stands for. A variable is followed only if nothing else can read it. */
function definitionOf(node: Node, syntax: Syntax): Node {
  if (node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression')
    return definitionOf(node.expression, syntax);
  if (node.type !== 'Identifier' || mentionsOf(node.name, syntax) !== 2) return node;
  const declared = syntax.program.body
    .flatMap((statement) => (statement.type === 'VariableDeclaration' ? statement.declarations : []))
    .find(({ id }) => nameOf(id) === node.name);
  return declared?.init ? definitionOf(declared.init, syntax) : node;
}

/** A function of the user's own might pass its `time` on to a measurement, so only the library's is looked into. */
function isDefinePipeline(callee: Node, { program }: Syntax): boolean {
  return program.body
    .flatMap((node) => (node.type === 'ImportDeclaration' && node.source.value === 'tracerflow' ? node.specifiers : []))
    .some((specifier) =>
      specifier.type === 'ImportSpecifier'
        ? nameOf(specifier.imported) === 'definePipeline' && nameOf(callee) === specifier.local.name
        : callee.type === 'MemberExpression' &&
          nameOf(callee.object) === specifier.local.name &&
          nameOf(callee.property) === 'definePipeline',
    );
}

function timesIn(expression: Node, syntax: Syntax): Node[] {
  const node = definitionOf(expression, syntax);
  if (node.type === 'CallExpression' && isDefinePipeline(node.callee, syntax))
    return node.arguments.flatMap((argument) => timesIn(argument, syntax));
  if (node.type !== 'ObjectExpression') return [];
  return node.properties.flatMap((property) => {
    if (property.type === 'SpreadElement') return timesIn(property.argument, syntax);
    const isTime = property.type === 'ObjectProperty' && !property.computed && nameOf(property.key) === 'time';
    return isTime ? [definitionOf(property.value, syntax)].filter(isArithmetic) : [];
  });
}

function defaultExportsOf(statement: Node): Node[] {
  if (statement.type === 'ExportDefaultDeclaration') return [statement.declaration];
  if (statement.type !== 'ExportNamedDeclaration') return [];
  return statement.specifiers.flatMap((specifier) =>
    specifier.type === 'ExportSpecifier' && nameOf(specifier.exported) === 'default' ? [specifier.local] : [],
  );
}

/** The numbers in a pipeline file that give the `time` of its default export, and that can reach nothing else. */
export function ownTime(syntax: Syntax): Node[] {
  return syntax.program.body.flatMap(defaultExportsOf).flatMap((exported) => timesIn(exported, syntax));
}
