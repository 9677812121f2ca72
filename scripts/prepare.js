// npm runs this after `npm install` and `npm ci`, before `npm pack`, and twice while it installs from a git URL.
import { existsSync } from 'node:fs';
import { inProject, run } from './support/project.js';

const { npm_command: command, npm_config_omit: omitted = '', NODE_ENV } = process.env;
const omitsTools =
  ['install', 'ci'].includes(command) &&
  (omitted.includes('dev') || NODE_ENV === 'production') &&
  !existsSync(inProject('node_modules/vite'));

// A build would install the very packages that were to be left out.
if (omitsTools) console.error('Not building, since the development dependencies are omitted.');
else run(process.execPath, ['scripts/build.js', '--if-changed']);
