// Lets every optional property of the published declarations take `undefined`, as it does at run time. Otherwise
// a program compiled with exactOptionalPropertyTypes could not pass on an option that it may not have.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { ROOT } = require('./commands');
const { filesUnder } = require('./stamps');

function withUndefined(text) {
  const ts = require('typescript');
  const insertions = [];
  const visit = (node) => {
    const isOptional = (ts.isPropertySignature(node) || ts.isPropertyDeclaration(node)) && node.questionToken;
    const type = isOptional ? node.type : undefined;
    const members = type && ts.isUnionTypeNode(type) ? type.types : [type];
    const needsBrackets = type && (ts.isFunctionLike(type) || ts.isConditionalTypeNode(type));
    const lacksIt = type && !members.some(({ kind }) => kind === ts.SyntaxKind.UndefinedKeyword);
    if (lacksIt && needsBrackets) insertions.push([type.getStart(), '(']);
    ts.forEachChild(node, visit);
    if (lacksIt) insertions.push([type.end, `${needsBrackets ? ')' : ''} | undefined`]);
  };
  visit(ts.createSourceFile('types.d.ts', text, ts.ScriptTarget.Latest, true));
  return insertions.reduceRight((whole, [at, added]) => whole.slice(0, at) + added + whole.slice(at), text);
}

function widenDeclarations() {
  for (const file of filesUnder('dist', /\.d\.ts$/)) {
    const text = readFileSync(join(ROOT, file), 'utf8');
    const widened = text.includes('?:') ? withUndefined(text) : text;
    if (widened !== text) writeFileSync(join(ROOT, file), widened);
  }
}

module.exports = { widenDeclarations };
