import { codegen } from '@graphql-codegen/core';
import * as typescript from '@graphql-codegen/typescript';
import * as resolvers from '@graphql-codegen/typescript-resolvers';
import { buildASTSchema, isObjectType, parse } from 'graphql';
import ts from 'typescript';

const CONFIG = {
  enumsAsTypes: true,
  useTypeImports: true,
  strictScalars: true,
  immutableTypes: true,
  contextType: '../context.ts#Context',
  scalars: {
    Decimal: 'string',
    Date: 'string',
    LocalTime: 'string',
    DateTime: 'number',
    ID: { input: 'string', output: 'string | number' },
  },
};

/** The resolver types of a schema. A type that `models` exports under an object type's name is that type's parent. */
export function resolverTypes(sdl, models) {
  const document = parse(sdl);
  const schema = buildASTSchema(document);
  const mappers = exportedTypes(models)
    .filter((name) => isObjectType(schema.getType(name)))
    .map((name) => [name, `../models.ts#${name} as ${name}Model`]);
  return codegen({
    filename: 'resolvers.ts',
    schema: document,
    documents: [],
    config: { ...CONFIG, mappers: Object.fromEntries(mappers) },
    plugins: [{ typescript: {} }, { resolvers: {} }],
    pluginMap: { typescript, resolvers },
  });
}

function exportedTypes(source) {
  return ts.createSourceFile('models.ts', source, ts.ScriptTarget.Latest).statements.flatMap((statement) => {
    if (ts.isExportDeclaration(statement)) return statement.exportClause?.elements?.map(({ name }) => name.text) ?? [];
    const isType = ts.isTypeAliasDeclaration(statement) || ts.isInterfaceDeclaration(statement);
    const isExported = statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
    return isType && isExported ? [statement.name.text] : [];
  });
}
