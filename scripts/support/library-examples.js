import { readFileSync } from 'node:fs';

const MANUAL = readFileSync(new URL('../../docs/library.md', import.meta.url), 'utf8');

/** Each program of docs/library.md, with its heading and the output that is shown beneath it. */
export const EXAMPLES = [...MANUAL.matchAll(/^## ([^\n]+)\n.*?```js\n(.*?)```\s+```text\n(.*?)```/gms)].map(
  ([, title, program, output]) => ({ title, program, output }),
);
