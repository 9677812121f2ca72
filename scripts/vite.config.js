import { inProject } from './support/project.js';

export default {
  root: inProject('src/console'),
  // Relative, so that a proxy can serve the console under any path.
  base: './',
  logLevel: 'warn',
  build: {
    outDir: inProject('dist/console'),
    emptyOutDir: true,
    reportCompressedSize: false,
    // GraphiQL is large, and is loaded only when it is opened.
    chunkSizeWarningLimit: 1500,
    license: { fileName: 'licenses.txt' },
  },
};
