#!/usr/bin/env node
// graphql-js reads this as it loads, and is slower without it. So the rest is loaded afterwards.
process.env.NODE_ENV ??= 'production';
await import('./program.ts');
