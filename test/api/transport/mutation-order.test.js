import { MutationOrder } from '../../../src/api/transport/mutation-order.ts';

test("a socket's mutations with several fields are refused rather than piled up", async () => {
  const mutations = new MutationOrder(1);
  let finish;
  const slow = new Promise((resolve) => (finish = resolve));
  const ran = [];
  const run = (name, hasOneField, result = { data: name }) =>
    mutations.run(hasOneField, () => ran.push(name) && result);

  const accepted = [run('several', false, slow)];
  await Promise.resolve();
  accepted.push(run('second', true), run('third', false));
  expect((await run('excess', false)).errors[0].extensions.code).toBe('OVERLOADED');
  accepted.push(run('single', true));

  finish({});
  await Promise.all(accepted);
  await run('later', false);
  expect(ran).toEqual(['several', 'second', 'third', 'single', 'later']);
});
