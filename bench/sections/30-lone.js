import { webSocket } from '../support/clients.js';
import { orderEntry } from '../support/order-entry.js';
import { comparison, inMilliseconds } from '../support/report.js';

export default orderEntry({
  title: 'A lone order, one WebSocket',
  transport: webSocket,
  inFlight: 1,
  judge: ({ kontor, baseline }) =>
    comparison('Median round trip of a lone order, beside the baseline', [kontor.p50, baseline.p50], inMilliseconds, {
      atMost: 1.5,
    }),
});
