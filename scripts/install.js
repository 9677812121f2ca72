// Brings node_modules into step with the lockfile. Runs before anything is installed: imports only Node.
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { inProject, run } from './support/project.js';

const packagesIn = (lockfile) => (existsSync(lockfile) ? JSON.parse(readFileSync(lockfile, 'utf8')).packages : {});

function isInStep() {
  const installed = packagesIn(inProject('node_modules/.package-lock.json'));
  return Object.entries(packagesIn(inProject('package-lock.json'))).every(([path, { version, optional }]) =>
    path in installed ? installed[path].version === version : path === '' || optional,
  );
}

if (!isInStep()) {
  if (lstatSync(inProject('node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) {
    // `npm ci` would empty the folder that the link points to, which belongs to another checkout.
    console.error('node_modules is a link and differs from package-lock.json. To install here, remove the link.');
  } else {
    console.error('Installing dependencies…');
    run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error']);
  }
}
