import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'graphql';
import { until } from '../support/until.js';

const FOLDER = new URL('../../docs/guides/', import.meta.url);

export const GUIDES = readdirSync(FOLDER);

/** Each example, with the user that the text last named before it. */
function examplesIn(guide) {
  const text = readFileSync(new URL(guide, FOLDER), 'utf8');
  return [...text.matchAll(/```graphql\n(.*?)```/gs)].map(({ 1: source, index }) => {
    const [, user] = [...text.slice(0, index).matchAll(/(?:sign in|Go on) as `(.+?)`/g)].at(-1);
    const [{ operation, variableDefinitions }] = parse(source).definitions;
    return { user, source, operation, needs: variableDefinitions.map(({ variable }) => variable.name.value) };
  });
}

/** Every value in a reply by the name of its field, the first of each name. */
function fieldsIn(value) {
  if (typeof value !== 'object' || value === null) return {};
  const own = Object.entries(value).filter(([name, each]) => name === 'rejection' || typeof each !== 'object');
  return Object.assign({}, ...Object.values(value).map(fieldsIn).reverse(), Object.fromEntries(own));
}

/** Follows a guide as its reader would, and returns the last reply to each example. `as` gives a user's client. */
export async function followGuide(guide, as) {
  const examples = examplesIn(guide);
  const known = {};
  const replies = [];

  async function run(index) {
    const { user, source, operation, needs } = examples[index];
    if (needs.some((name) => known[name] === undefined)) return false;
    const variables = Object.fromEntries(needs.map((name) => [name, known[name]]));
    const client = operation === 'subscription' ? await as(user).connect() : as(user);
    const { data, errors } = await client.send(source, variables);
    const { rejection = null, ...fields } = fieldsIn(data);
    Object.assign(known, fields);
    replies[index] = { errors, rejection };
    return rejection?.code !== 'NO_LONGER_OPEN';
  }

  for (const index of examples.keys()) {
    // The bots go on trading, so what a query found may be gone, or not there yet.
    const lookAgain = () => examples[index - 1]?.operation === 'query' && run(index - 1).then(() => false);
    await until(
      async () => (await run(index)) || lookAgain(),
      () => examples[index].source,
    );
  }
  return replies;
}
