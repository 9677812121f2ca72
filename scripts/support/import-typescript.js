// Once this is imported, Node can import the TypeScript source without a build.
import { register } from 'node:module';

register('./typescript-hooks.js', import.meta.url);
