import { parse, valueFromASTUntyped } from 'graphql';
import { until } from '../support/until.js';

/** Every value in a reply by the name of its field, the first of each name. */
function fieldsIn(value) {
  if (typeof value !== 'object' || value === null) return {};
  const own = Object.entries(value).filter(([, each]) => typeof each !== 'object');
  return Object.assign({}, ...Object.values(value).map(fieldsIn).reverse(), Object.fromEntries(own));
}

const nameOf = ({ alias, name }) => (alias ?? name).value;

/** The GraphQL examples of one page. A variable takes the field of that name from an earlier reply. */
export class Requests {
  #known = {};
  #lastQuery;

  /** The tokens of new users go into `tokens`. */
  constructor(tokens) {
    this.tokens = tokens;
  }

  async send(client, source) {
    const attempt = () => this.#attempt(client, source);
    // The demo's bots go on trading, so what a query found may be gone, or not there yet.
    const lookAgain = async () => {
      if (this.#lastQuery === undefined) throw new Error(`No earlier reply gives what this needs: ${source}`);
      await this.#lastQuery();
    };
    await until(
      async () => (await attempt()) || lookAgain(),
      () => source,
    );
    if (parse(source).definitions[0].operation === 'query') this.#lastQuery = attempt;
  }

  async #attempt(client, source) {
    const [{ operation, variableDefinitions, selectionSet }] = parse(source).definitions;
    const variables = {};
    for (const { variable, type, defaultValue } of variableDefinitions) {
      const value = (variables[variable.name.value] = this.#known[variable.name.value]);
      if (value === undefined && type.kind === 'NonNullType' && !defaultValue) return false;
    }
    const { data, errors } = await (operation === 'subscription'
      ? listen(client, source, variables)
      : client.send(source, variables));
    if (errors) throw new Error(`${source} failed: ${JSON.stringify(errors)}`);
    for (const field of operation === 'mutation' ? selectionSet.selections : []) {
      const { rejection, token } = data[nameOf(field)];
      if (rejection === undefined) throw new Error(`${nameOf(field)} would hide a rejection: ${source}`);
      if (rejection?.code === 'NO_LONGER_OPEN') return false;
      if (rejection) throw new Error(`${nameOf(field)} was rejected: ${rejection.message}`);
      if (token) this.tokens.set(valueFromASTUntyped(field.arguments[0].value).id, token);
    }
    Object.assign(this.#known, fieldsIn(data));
    return true;
  }
}

/** A stream after a cursor must bring what the page has done since. One from the present need only be accepted. */
async function listen(client, source, { after }) {
  const socket = await client.connect();
  const first = socket.send(source, { after });
  return after ? first : Promise.race([first, socket.send('{ products(first: 1) { nodes { id } } }')]);
}
