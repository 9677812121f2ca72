// Jest would load and warm up the whole server again for each test file, which takes longer than most files' tests.
// So Node loads the source once in each worker, and a test file's sandbox gets a module that hands on its exports.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import '../../../scripts/support/import-typescript.js';

// graphql-js reads this as it loads, and `kontor` loads it so too. Otherwise it checks every type twice.
const { NODE_ENV } = process.env;
process.env.NODE_ENV = 'production';
createRequire(import.meta.url)('graphql');
process.env.NODE_ENV = NODE_ENV;

async function standInFor(path) {
  const url = pathToFileURL(path).href;
  const names = Object.keys(await import(url));
  return [
    `const shared = await importShared(${JSON.stringify(url)});`,
    ...names.map(
      (name, i) => `const _${i} = shared[${JSON.stringify(name)}]; export { _${i} as ${JSON.stringify(name)} };`,
    ),
  ].join('\n');
}

export default {
  processAsync: async (_, path) => ({ code: await standInFor(path) }),
  getCacheKeyAsync: async (_, path) =>
    createHash('sha256')
      .update(await standInFor(path))
      .digest('hex'),
};
