import { webSocket } from '../support/clients.js';
import { orderEntry } from '../support/order-entry.js';

export default orderEntry({ title: 'A lone order, one WebSocket', transport: webSocket, inFlight: 1 });
