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
    // Without scripts, so that `prepare` does not lead back here. An npm that runs us passes on its own flags.
    const flags = ['--include=dev', '--ignore-scripts', '--global=false', '--dry-run=false'];
    run('npm', ['ci', ...flags, '--no-audit', '--no-fund', '--loglevel=error']);
  }
}
