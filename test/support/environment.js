import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

const BUILT_INS = [
  ...['Array', 'ArrayBuffer', 'BigInt', 'Boolean', 'DataView', 'Float64Array', 'Uint8Array', 'Uint32Array'],
  ...['Error', 'JSON', 'Map', 'Math', 'Number', 'Object', 'Promise', 'Proxy', 'Reflect', 'RegExp', 'Set', 'String'],
  ...['Symbol', 'WeakMap', 'WeakSet', 'isFinite', 'isNaN', 'parseInt'],
];

/** The source runs outside the sandbox (see shared/transformer.js), and `instanceof` must hold on both sides. */
const SHARED_CLASSES = { AggregateError, Date, Error, Map, RangeError, Set, SyntaxError, TypeError };

const { prepareStackTrace } = Error;
process.setSourceMapsEnabled(true);

export default class Environment extends TestEnvironment {
  async setup() {
    await super.setup();
    // Jest's own way to print a stack does not know the source maps of what Node has loaded.
    Error.prepareStackTrace = prepareStackTrace;
    Object.assign(this.global, SHARED_CLASSES, { importShared: (url) => import(url) });
    // In Jest's sandbox each use of a global calls into Node's C++. A constant of the same name and value does not.
    runInContext(`const { ${BUILT_INS.join(', ')} } = globalThis;`, this.getVmContext());
  }
}
