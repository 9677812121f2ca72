import { webSocket } from '../support/clients.js';
import { orderEntry, timesTheBaseline } from '../support/order-entry.js';

export default orderEntry({
  title: '`submitOrders` of 250, one WebSocket, 4 in flight',
  transport: webSocket,
  inFlight: 4,
  batchSize: 250,
  judge: timesTheBaseline(25),
});
