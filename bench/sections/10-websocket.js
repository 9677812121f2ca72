import { webSocket } from '../support/clients.js';
import { orderEntry, timesTheBaseline } from '../support/order-entry.js';

export default orderEntry({
  title: 'Single mutations, one WebSocket, 256 in flight',
  transport: webSocket,
  inFlight: 256,
  judge: timesTheBaseline(8),
});
