// The baseline: Kontor's schema, transports and tables, with one SQL transaction for each instruction.
import { readFileSync } from 'node:fs';
import { ApolloServer } from '@apollo/server';
import { ApolloServerPluginCacheControlDisabled } from '@apollo/server/plugin/disabled';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import { makeExecutableSchema } from '@graphql-tools/schema';
import fastify from 'fastify';
import { handleProtocols, makeServer } from 'graphql-ws';
import { WebSocketServer } from 'ws';
import { Documents } from '../../dist/api/limits/documents.js';
import { API_LIMITS } from '../../dist/api/limits/limits.js';
import { Connection } from '../../dist/api/transport/connection.js';
import { inProject } from '../../scripts/support/project.js';
import { openVenue } from './venue.js';

const venue = await openVenue(process.env.DATABASE_URL);
const isLetIn = (authorization) => authorization === `Bearer ${process.env.KONTOR_OPERATOR_TOKEN}`;

function submitOrders(_, { input: { requestId, instructions } }) {
  const results = instructions.map((instruction, index) => {
    const [[action, input]] = Object.entries(instruction);
    return venue.submit(action, { ...input, requestId: `${requestId}#${index}` });
  });
  return { results };
}

const schema = makeExecutableSchema({
  typeDefs: readFileSync(inProject('schema.graphql'), 'utf8'),
  resolvers: {
    Mutation: {
      placeOrder: (_, { input }) => venue.submit('place', input),
      modifyOrder: (_, { input }) => venue.submit('modify', input),
      cancelOrder: (_, { input }) => venue.submit('cancel', input),
      submitOrders,
    },
  },
});

const apollo = new ApolloServer({
  schema,
  stopOnTerminationSignals: false,
  plugins: [ApolloServerPluginCacheControlDisabled()],
});
await apollo.start();
const app = fastify();
const onRequest = async ({ headers }, reply) => (isLetIn(headers.authorization) ? undefined : reply.code(401).send());
app.post('/graphql', { onRequest }, fastifyApolloHandler(apollo));
app.get('/readyz', () => 'ready\n');

const documents = new Documents(schema, API_LIMITS);
const protocol = makeServer({
  onConnect: ({ connectionParams }) => isLetIn(connectionParams?.authorization),
  onSubscribe(_, __, { query, variables }) {
    const { document, errors } = documents.prepare(query);
    return errors ?? { schema, document, variableValues: variables };
  },
});
new WebSocketServer({ server: app.server, handleProtocols }).on('connection', (socket, request) => {
  const connection = new Connection(socket, request.socket);
  const onClosed = protocol.opened({
    protocol: socket.protocol,
    send: (data) => connection.send(data),
    close: (code, reason) => socket.close(code, reason),
    onMessage: (handle) => socket.on('message', (data) => handle(data.toString())),
  });
  socket.once('close', onClosed);
});

console.log(JSON.stringify({ url: `${await app.listen({ host: '127.0.0.1', port: 0 })}/graphql` }));
