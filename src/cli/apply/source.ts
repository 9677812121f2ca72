import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type Alias } from 'yaml';
import { quoted } from '../../exchange/values/rejection.ts';
import { VenueFileError, type Fault } from './faults.ts';
import { checkSize } from './text.ts';

/** With every alias written out. */
const MAX_VALUES = 1_000_000;
const MAX_MERGE_DEPTH = 20;

export interface Field {
  readonly line: number;
  readonly node: unknown;
}

/** A file's YAML, with the line of each node and the faults found so far. Every scalar in it is still text. */
export class Source {
  readonly faults: Fault[] = [];
  readonly root: unknown;
  readonly #lines = new LineCounter();
  readonly #targets = new Map<Alias, unknown>();
  #values = 0;

  constructor(text: string) {
    checkSize(Buffer.byteLength(text));
    // The failsafe schema knows no numbers and no booleans, so 0.010, 08:00 and NO arrive as they are written.
    const options = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, lineCounter: this.#lines } as const;
    const document = parseDocument(tidy(text), options);
    // What follows the first error of syntax is mostly its echo.
    const problem = document.errors[0] ?? document.warnings[0];
    if (problem) {
      const cause = problem.code === 'MULTIPLE_DOCS' ? 'A venue file holds one document' : problem.message;
      throw new VenueFileError([{ line: this.#lines.linePos(problem.pos[0]).line, message: `YAML: ${cause}.` }]);
    }
    const anchors = new Map<string, unknown>();
    visit(document, {
      Node: (_, node) => {
        if (!isAlias(node)) {
          if (node.anchor !== undefined) anchors.set(node.anchor, node);
        } else if (anchors.has(node.source)) this.#targets.set(node, anchors.get(node.source));
        else this.fault(this.lineOf(node), `No anchor &${node.source} comes before the alias *${node.source}.`);
      },
    });
    this.throwFaults();
    this.root = document.contents;
  }

  lineOf(node: unknown): number {
    return isNode(node) && node.range ? this.#lines.linePos(node.range[0]).line : 1;
  }

  fault(line: number, message: string): void {
    this.faults.push({ line, message });
  }

  throwFaults(): void {
    if (this.faults.length > 0) throw new VenueFileError(this.faults);
  }

  /** What an alias stands for. Each node that is read passes here, which bounds the work that aliases can cause. */
  resolve(node: unknown): unknown {
    if (++this.#values > MAX_VALUES) this.#giveUp(node, `With its aliases, a file may have ${MAX_VALUES} values.`);
    return isAlias(node) ? this.#targets.get(node) : node;
  }

  /** The fields of a mapping, and under them those that `<<` merges in. Undefined for anything else. */
  fieldsOf(node: unknown, depth = 0): Map<string, Field> | undefined {
    if (depth > MAX_MERGE_DEPTH) this.#giveUp(node, `Merges go in a circle, or more than ${MAX_MERGE_DEPTH} deep.`);
    const map = this.resolve(node);
    if (!isMap(map)) return undefined;
    const fields = new Map<string, Field>();
    for (const { key, value } of map.items) {
      const [name, line] = [this.resolve(key), this.lineOf(key)];
      if (!isScalar<string>(name) || !name.value) this.fault(line, 'A key must be a name.');
      else if (fields.has(name.value)) this.fault(line, `${quoted(name.value)} is given twice.`);
      else fields.set(name.value, { line, node: value });
    }
    const merge = fields.get('<<');
    if (merge === undefined) return fields;
    fields.delete('<<');
    const merged = this.resolve(merge.node);
    for (const each of isSeq(merged) ? merged.items : [merged]) {
      const inherited = this.fieldsOf(each, depth + 1);
      if (inherited === undefined) this.fault(merge.line, '<< takes a mapping, or a list of mappings.');
      for (const [name, field] of inherited ?? []) if (!fields.has(name)) fields.set(name, field);
    }
    return fields;
  }

  #giveUp(node: unknown, message: string): never {
    throw new VenueFileError([{ line: this.lineOf(node), message }]);
  }
}

/** Text from a web page has no-break spaces where YAML needs spaces, and nobody can see the difference. */
function tidy(text: string): string {
  return text
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00A0\u202F]/g, ' ');
}
