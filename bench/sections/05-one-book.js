import { webSocket } from '../support/clients.js';
import { orderEntry, timesTheBaseline } from '../support/order-entry.js';

export default orderEntry({
  title: 'Single mutations in one book, one WebSocket, 256 in flight',
  transport: webSocket,
  inFlight: 256,
  books: 1,
  judge: timesTheBaseline(8),
});
