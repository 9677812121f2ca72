import { ApolloServer, type ApolloServerOptions, type GraphQLRequestListener } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { GraphQLError, OperationTypeNode, type DocumentNode } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Context, Services } from '../context.ts';
import { afterCommit, formatError } from '../errors.ts';
import { distinctErrors } from '../limits/budget.ts';
import { CACHE_SIZE } from '../limits/documents.ts';

const REPLY_ERRORS: GraphQLRequestListener<Context> = {
  willSendResponse({ operation, response: { body } }) {
    if (body.kind === 'single' && body.singleResult.errors) {
      const errors = distinctErrors(body.singleResult.errors);
      body.singleResult.errors = operation?.operation === OperationTypeNode.MUTATION ? errors.map(afterCommit) : errors;
    }
    return Promise.resolve();
  },
};

/** It runs what the gate has admitted. */
export function createApollo({ schema, sources: { logger } }: Services): ApolloServer<Context> {
  return new ApolloServer<Context>({
    schema,
    logger,
    introspection: true,
    // The gate needs the text of a persisted query first, so it keeps them itself.
    persistedQueries: false,
    documentStore: createDocumentStore(),
    // A token is never a cookie, so no other site can make a browser send one.
    csrfPrevention: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    // The gate has validated the document, for both transports alike.
    dangerouslyDisableValidation: true,
    formatError: (formatted, error) => (error instanceof GraphQLError ? formatError(error, logger) : formatted),
    plugins: [
      { requestDidStart: () => Promise.resolve(REPLY_ERRORS) },
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
}

/** Apollo's own store does not count the text that a tree keeps alive, so padded documents would fill the heap. */
function createDocumentStore(): ApolloServerOptions<Context>['documentStore'] {
  const documents = new LRUCache<string, DocumentNode>({
    maxSize: CACHE_SIZE,
    sizeCalculation: ({ loc }) => loc?.source.body.length ?? CACHE_SIZE,
  });
  return {
    get: (key) => Promise.resolve(documents.get(key)),
    set: (key, document) => Promise.resolve(void documents.set(key, document)),
    delete: (key) => Promise.resolve(documents.delete(key)),
  };
}
