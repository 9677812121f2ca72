// An ESLint rule: imports lead down the floors, and never round in a circle. Type imports count.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';

/** Where an import crosses: the deepest folder that holds both files, and the entry of that folder on each side. */
function crossingOf(file, specifier) {
  const [source, target] = [file, join(dirname(file), specifier)].map((path) => path.split(sep));
  const depth = source.findIndex((name, index) => name !== target[index]);
  return { folder: source.slice(0, depth).join('/'), from: source[depth], to: target[depth] };
}

function importsIn(text) {
  return ts.preProcessFile(text).importedFiles.filter(({ fileName }) => fileName.startsWith('.'));
}

/** By folder, then by entry: the neighbours that the entry imports. */
function readCrossings(root) {
  const crossings = {};
  for (const file of readdirSync(root, { recursive: true })) {
    if (!/\.tsx?$/.test(file) || file.split(sep).includes('generated')) continue;
    for (const { fileName } of importsIn(readFileSync(join(root, file), 'utf8'))) {
      const { folder, from, to } = crossingOf(file, fileName);
      ((crossings[folder] ??= {})[from] ??= new Set()).add(to);
    }
  }
  return crossings;
}

/** The shortest chain of imports from one neighbour to another, if there is any. */
function chainBetween(neighbours, start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [entry, chain] of chains) {
    for (const next of neighbours[entry] ?? []) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return chains.get(end);
}

/** An editor keeps ESLint running while the files change. */
const REREAD_MILLISECONDS = 10_000;

/** `mayUse` says for a folder under `root` which of its entries each may import. Other folders need only be free of circles. */
export function oneWayImports(root, mayUse) {
  let known = { readAt: -Infinity };

  function faultOf({ folder, from, to }) {
    const allowed = mayUse[folder];
    if (allowed && !allowed[from]?.includes(to)) return `Imports run one way: ${from} may not use ${to}.`;
    if (Date.now() - known.readAt > REREAD_MILLISECONDS) known = { crossings: readCrossings(root), readAt: Date.now() };
    const back = chainBetween(known.crossings[folder] ?? {}, to, from);
    return back && `This import closes a circle: ${[from, ...back].join(' → ')}.`;
  }

  return {
    create: (context) => ({
      Program() {
        const { sourceCode, filename } = context;
        for (const { fileName, pos } of importsIn(sourceCode.text)) {
          const message = faultOf(crossingOf(relative(root, filename), fileName));
          if (message) context.report({ message, loc: sourceCode.getLocFromIndex(pos) });
        }
      },
    }),
  };
}

/** From a list of floors, the top one first: each may use all that lie below it. */
export function downwards(floors) {
  return Object.fromEntries(floors.map((floor, index) => [floor, floors.slice(index + 1)]));
}
