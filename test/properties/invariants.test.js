import fc from 'fast-check';
import { importFolder } from './support/modules.js';
import { setScene } from './support/scene.js';
import { play, scripts } from './support/scripts.js';
import { parameters, TIMEOUT_MILLISECONDS } from './support/settings.js';

// Each file in invariants/ exports a `title`, and `watch(floor)`, which returns the check of each step's reply.
// One that holds for some scenes and steps names them in `only`, and one that needs more scripts says so in `runs`.
for (const { title, watch, only, runs = 40 } of await importFolder('invariants')) {
  const holds = (script) => {
    const floor = setScene(script.scene);
    play(floor, script, watch(floor));
  };
  test(title, () => fc.assert(fc.property(scripts(only), holds), parameters(runs)), TIMEOUT_MILLISECONDS);
}
