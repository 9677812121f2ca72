import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSchema, parse, validate } from 'graphql';
import ts from 'typescript';
import { inProject } from '../../scripts/support/project.js';

const read = (path) => readFileSync(inProject(path), 'utf8');
const matches = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
const linksIn = (markdown) => matches(markdown, /\]\(([^)\s]+)\)/g).filter((link) => !/^[a-z]+:/.test(link));

const numbers = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => `§ ${from + index}`);

function rowsIn(markdown) {
  return matches(markdown, /^\| ((?:§§?|Appendix) .*)\|$/gm).map((row) => {
    const [paragraph, , behaviour, tests] = row.split('|').map((cell) => cell.trim());
    return { paragraph, behaviour, tests, files: linksIn(tests).map((link) => join('docs', link)) };
  });
}

describe('the table of paragraphs', () => {
  const rows = rowsIn(read('docs/paragraphs.md'));

  test('has every paragraph of release 0072a, in order', () => {
    const inserted = [...'abcdefghi'].map((letter) => `§ 28${letter}`);
    const all = [...numbers(1, 28), ...inserted, ...numbers(29, 45), 'Appendix 1', 'Appendix 2', 'Appendix 3'];
    expect([...new Set(rows.map(({ paragraph }) => paragraph.replace(/\(.*/, '')))]).toEqual(all);
  });

  test('names a test for all that is built, or says that there is none', () => {
    const isBuilt = ({ behaviour }) => !/^(Not built|Legal only|Repealed)\b/.test(behaviour);
    expect(
      rows.filter((row) => isBuilt(row) && row.files.length === 0 && row.tests !== 'None').map((row) => row.paragraph),
    ).toEqual([]);
  });

  test.each(rows.flatMap(({ paragraph, files }) => files.map((file) => [paragraph, file])))(
    'finds %s in a title of %s',
    (paragraph, file) => {
      expect(titlesIn(file).flatMap(citationsIn)).toContain(paragraph);
    },
  );
});

describe.each([
  ['0067a', ['§ 28e', '§ 28h', '§ 31', '§ 32']],
  ['0028a', numbers(1, 53)],
  ['2013', numbers(1, 50)],
])('the table of release %s', (release, all) => {
  const [section] = read('docs/older-paragraphs.md').split(`## Release ${release}`)[1].split('\n## ');
  const rows = rowsIn(section).map(({ paragraph, ...row }) => {
    const [, from, to] = paragraph.match(/^§§ (\d+)-(\d+)$/) ?? [];
    return { ...row, paragraphs: from ? numbers(Number(from), Number(to)) : [paragraph] };
  });

  test('has every paragraph, in order', () => expect(rows.flatMap(({ paragraphs }) => paragraphs)).toEqual(all));

  test.each(rows.filter(({ behaviour }) => !/^(Legal only|As (0028a )?§)/.test(behaviour)))(
    'names tests that cite $paragraphs',
    ({ paragraphs, files }) => {
      const cites = (file) =>
        titlesIn(file)
          .flatMap(citationsIn)
          .some((cited) => paragraphs.includes(cited));
      expect(files).not.toEqual([]);
      expect(files.filter((file) => !cites(file))).toEqual([]);
    },
  );
});

const PAGES = readdirSync(inProject('docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => join('docs', name));

describe.each(['README.md', ...PAGES])('%s', (page) => {
  test('has no broken relative link', () => {
    expect(linksIn(read(page)).filter((link) => !leadsSomewhere(page, link))).toEqual([]);
  });
});

test('the GraphQL examples fit the schema', () => {
  const schema = buildSchema(read('schema.graphql'));
  const examples = PAGES.flatMap((page) => matches(read(page), /```graphql\n(.*?)```/gs));
  expect(examples).not.toEqual([]);
  expect(examples.flatMap((example) => validate(schema, parse(example)))).toEqual([]);
});

/** The full titles of the tests that run: "(3) …" in the group "§ 2" is "§ 2(3) …". Comments do not count. */
function titlesIn(file) {
  function visit(node, group) {
    const callee = ts.isCallExpression(node) ? node.expression.getText() : '';
    if (/^(test|describe)\.(skip|todo|failing)\b/.test(callee)) return [];
    if (/^test\b/.test(callee)) return titlesOf(node).map((title) => group + title);
    const groups = /^describe\b/.test(callee) ? titlesOf(node) : [''];
    return groups.flatMap((title) => node.getChildren().flatMap((child) => visit(child, group + title)));
  }
  return visit(ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest, true), '');
}

/** In `test.each(rows)('%s …')`, the first cell of each row begins a title. */
function titlesOf({ expression, arguments: [title] }) {
  const rows = title.text?.startsWith('%s') ? expression.arguments?.[0].elements : undefined;
  return (rows?.map((row) => row.elements?.[0] ?? row) ?? [title]).map((node) => node.text ?? node.getText());
}

/** "§ 25(1), (4)" cites § 25, § 25(1) and § 25(4). */
function citationsIn(title) {
  return [...title.matchAll(/(§ \d+[a-i]?|Appendix \d)((?:\(\d\)(?:, (?=\())?)*)/g)].flatMap(([, whole, parts]) => [
    whole,
    ...matches(parts, /(\(\d\))/g).map((part) => whole + part),
  ]);
}

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split('#');
  const target = path === '' ? page : join(dirname(page), path);
  if (!existsSync(inProject(target))) return false;
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  return (
    anchor === undefined ||
    matches(read(target), /^#+ (.*)$/gm)
      .map(anchorOf)
      .includes(anchor)
  );
}
