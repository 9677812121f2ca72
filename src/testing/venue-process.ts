// The process of a throwaway venue. It serves until SIGTERM, or until its parent is gone, and then removes its folder.
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import type { Node } from '../api/node.ts';
import { newToken } from '../api/security/tokens.ts';
import { applyVenueFile } from '../cli/apply/apply.ts';
import { oneLine } from '../cli/one-line.ts';
import { serve } from '../cli/serve.ts';
import { readSettings } from '../cli/settings.ts';
import { OPERATOR } from '../exchange/records/user.ts';
import { present } from '../exchange/values/invariant.ts';
import type { Brief, Report } from './messages.ts';

const folder = present(process.argv[2], "the venue's folder");
// Postgres has stopped by then, unless this process has crashed. Then the parent finds the folder, and stops it.
process.on('exit', (code) => code === 0 && rmSync(folder, { recursive: true, force: true }));

const [brief] = (await once(process, 'message')) as [Brief];
const stopSelf = (): boolean => process.kill(process.pid, 'SIGTERM');
try {
  const token = newToken();
  const flags = { host: '127.0.0.1', port: '0', data: folder, clock: brief.clock };
  const settings = readSettings(flags, { KONTOR_OPERATOR_TOKEN: token, KONTOR_RATE_LIMIT: '0' });
  const serving = serve(settings, 'error', {
    whileServing: async (node) => report({ url: node.url, tokens: await furnish(node, token) }),
  });
  if (process.connected) process.once('disconnect', stopSelf);
  else stopSelf();
  await serving;
} catch (error) {
  await report({ failure: oneLine(error) });
}
process.exit(0);

/** A parent that is gone needs none. */
function report(message: Report): Promise<void> {
  return new Promise((resolve) => process.send?.(message, () => resolve()));
}

/** Returns the tokens of all users. */
async function furnish({ url, services }: Node, token: string): Promise<Record<string, string>> {
  if (brief.venueFile === undefined) return { [OPERATOR.id]: token };
  const { tokens, waiting } = await applyVenueFile(brief.venueFile, { url, token });
  const users = Object.keys(tokens).map((id) => services.sources.directory.user(id));
  // § 23(2): each holder sets its own limits.
  for (const holder of new Set(waiting.map((change) => change.holder))) {
    const manager = users.find(({ role, memberId }) => role === 'RISK_MANAGER' && memberId === holder);
    if (!manager) throw new Error(`The venue file needs a RISK_MANAGER of ${holder}, to set the limits that it holds.`);
    await applyVenueFile(brief.venueFile, { url, token: tokens[manager.id] });
  }
  return { [OPERATOR.id]: token, ...tokens };
}
