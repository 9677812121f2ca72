import { codegen } from '@graphql-codegen/core';
import * as documentNodes from '@graphql-codegen/typed-document-node';
import * as typescript from '@graphql-codegen/typescript';
import * as operations from '@graphql-codegen/typescript-operations';
import { parse } from 'graphql';

const CONFIG = {
  // Strings, so that the console needs no GraphQL parser; and enums as objects, so that it can list their values.
  documentMode: 'string',
  enumsAsConst: true,
  onlyOperationTypes: true,
  skipTypename: true,
  useTypeImports: true,
  strictScalars: true,
  scalars: { Decimal: 'string', Date: 'string', LocalTime: 'string', DateTime: 'string', ID: 'string' },
};

/** A typed document for each operation in these files, by path. It fails if one does not fit the schema. */
export function operationTypes(sdl, files) {
  return codegen({
    filename: 'operations.ts',
    schema: parse(sdl),
    documents: Object.entries(files).map(([location, text]) => ({ location, document: parse(text) })),
    config: CONFIG,
    plugins: [{ typescript: {} }, { operations: {} }, { documentNodes: {} }],
    pluginMap: { typescript, operations, documentNodes },
  });
}
