// Kontor itself, but the resolvers of single orders do nothing. They return a reply of the usual shape.
import { pino } from 'pino';
import { startNode } from '../../dist/api/node.js';

const REPLY = { order: { id: 100_000, status: 'OPEN', filledQuantity: 0 } };

const node = await startNode({
  databaseUrl: process.env.DATABASE_URL,
  operatorToken: process.env.KONTOR_OPERATOR_TOKEN,
  host: '127.0.0.1',
  port: 0,
  limits: { requestsPerSecond: 0 },
  logger: pino({ level: 'warn' }),
});
const mutations = node.services.schema.getMutationType().getFields();
for (const name of ['placeOrder', 'modifyOrder', 'cancelOrder']) mutations[name].resolve = () => REPLY;

console.log(JSON.stringify({ url: node.url }));
