import { readdirSync, readFileSync } from 'node:fs';

const ROOT = new URL('../../', import.meta.url);

export const PAGES = [
  'README.md',
  ...readdirSync(new URL('docs', ROOT), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/**
 * What a page gives its reader to run: each line of a shell block, and each other block as a whole.
 * `before` is the page up to there.
 */
export function examplesIn(page) {
  const text = readFileSync(new URL(page, ROOT), 'utf8');
  return [...text.matchAll(/^ *(```|~~~)(\w*).*\n([^]*?)^ *\1/gm)].flatMap(({ 2: language, 3: block, index }) => {
    const sources = language === 'sh' ? block.split(/(?<!\\)\n/).filter((line) => line.trim()) : [block];
    return sources.map((source) => ({ page, language, source, before: text.slice(0, index) }));
  });
}
