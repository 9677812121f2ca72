const { existsSync } = require('node:fs');
const { join } = require('node:path');

/** Gives tests the source's copy of each package in libraries/, whose classes must be the same on both sides. */
module.exports = (request, options) => {
  const library = join(module.path, 'libraries', `${request.replace(/^@(.+)\//, '$1-')}.js`);
  const isShared =
    /^(@[\w-]+\/)?[\w-]+$/.test(request) && !options.basedir.includes('node_modules') && existsSync(library);
  return isShared ? library : options.defaultResolver(request, options);
};
