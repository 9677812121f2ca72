import { transformFile } from '@swc/core';
import { fileURLToPath } from 'node:url';

const SWC_OPTIONS = { jsc: { parser: { syntax: 'typescript' }, target: 'es2023' }, sourceMaps: 'inline' };

export async function load(url, context, nextLoad) {
  if (!url.endsWith('.ts')) return nextLoad(url, context);
  const { code } = await transformFile(fileURLToPath(url), SWC_OPTIONS);
  return { format: 'module', source: code, shortCircuit: true };
}
