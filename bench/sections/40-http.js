import { http } from '../support/clients.js';
import { orderEntry } from '../support/order-entry.js';

export default orderEntry({ title: 'Single mutations, HTTP, 64 in flight', transport: http, inFlight: 64 });
