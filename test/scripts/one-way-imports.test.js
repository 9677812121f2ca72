import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { downwards, oneWayImports } from '../../scripts/support/one-way-imports.js';

/** What the rule says of the first of these files. */
function lint(files, mayUse = {}) {
  const root = mkdtempSync(join(tmpdir(), 'kontor-imports-'));
  try {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), text);
    }
    const [[name, text]] = Object.entries(files);
    const messages = [];
    const sourceCode = { text, getLocFromIndex: (index) => index };
    const report = ({ message }) => messages.push(message);
    oneWayImports(root, mayUse)
      .create({ filename: join(root, name), sourceCode, report })
      .Program();
    return messages;
  } finally {
    rmSync(root, { recursive: true });
  }
}

test.each([
  "import { a } from './a.ts';",
  "import type { A } from './a.ts';",
  "export { a } from './a.ts';",
  "await import('./a.ts');",
])('a circle of files is found, also through: %s', (back) => {
  const files = { 'x/a.ts': "import './b.ts';", 'x/b.ts': "import './c.ts';", 'x/c.ts': back };
  expect(lint(files)).toEqual(['This import closes a circle: a.ts → b.ts → c.ts → a.ts.']);
});

test('a circle of folders is found, although their files make none', () => {
  const files = { 'x/a.ts': "import '../y/b.ts';", 'y/c.ts': "import '../x/d.ts';" };
  expect(lint(files)).toEqual(['This import closes a circle: x → y → x.']);
});

test('a floor may use those below it, and no other', () => {
  const mayUse = { house: downwards(['roof', 'hall', 'cellar']) };
  const text = "import '../cellar/a.ts'; import type { B } from '../roof/b.ts'; import '../shed/c.ts';";
  expect(lint({ 'house/hall/d.ts': text }, mayUse)).toEqual([
    'Imports run one way: hall may not use roof.',
    'Imports run one way: hall may not use shed.',
  ]);
});
