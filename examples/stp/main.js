import { createInterface } from 'node:readline';
import { Connection } from './connection.js';
import { Link } from './link.js';
import { Logbook } from './logbook.js';

/** One JSON object a line. */
async function* readDeals(input) {
  for await (const line of createInterface({ input })) if (line.trim()) yield JSON.parse(line);
}

const [url, path] = process.argv.slice(2);
const token = process.env.KONTOR_TOKEN;
try {
  if (!path || !token) throw new Error('Usage: KONTOR_TOKEN=… node examples/stp/main.js URL LOGBOOK < DEALS');
  await new Link(new Connection(new URL(url).href, token), new Logbook(path)).run(readDeals(process.stdin));
} catch (error) {
  console.error(error.code ? `${error.code}: ${error.message}` : error.message);
  process.exit(1);
}
