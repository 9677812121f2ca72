/** The examples that the reader in manual.test.js passes over: page, language, source, and the file that runs them or why none does. */
export const NOT_RUN = [
  [/./, 'text', /./, { because: 'It is output.' }],
  [/architecture/, '', /./, { because: 'It is a drawing.' }],
  [/README|faults/, 'sh', /^npm (run )?test/, { because: 'It is this suite.' }],
  [/README/, 'sh', /^npm pack/, { runBy: 'scripts/check-install.js' }],
  [/operations/, 'sh', /^(npm install|npx kontor demo)/, { runBy: 'scripts/check-install.js' }],
  [/operations/, 'sh', /\btar -/, { runBy: 'test/store/embedded/backup.test.js' }],
  [/operations/, 'sh', /> \.env$|^docker /, { because: 'It needs Docker, and the page says that it is untested.' }],
  [/postgres/, '', /^postgres:|^synchronous_/, { because: "It is a setting for the reader's own servers." }],
  [/library/, 'js', /./, { runBy: 'test/docs/library.test.js' }],
  [/api/, 'js', /./, { runBy: 'test/examples/documented-client.test.js' }],
  [/faults/, 'sh', /^npm run faults/, { because: 'It takes many minutes. test/faults runs the same harness briefly.' }],
  [/performance|surveillance/, 'sh', /^npm run bench -- .*\[/, { because: 'It is a synopsis.' }],
];

export const excuses = ([pages, kind, sources], { page, language, source }) =>
  pages.test(page) && kind === language && sources.test(source);

export const isRun = (example) => !NOT_RUN.some((entry) => excuses(entry, example));
