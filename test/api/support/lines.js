/** A reply as one line: its values in the order selected, with a dash for null and brackets around a list. */
export function line(value) {
  if (value === null) return '-';
  if (Array.isArray(value)) return `[${lines(value).join(', ')}]`;
  return typeof value === 'object' ? lines(Object.values(value)).join(' ') : String(value);
}

export const lines = (values) => values.map(line);

/** The items of a stream as lines, without their cursors and without the fields that are null. */
export const told = (items) =>
  items.map((item) => lines(Object.values({ ...item, cursor: null }).filter((value) => value !== null)).join(' '));

/** Proves that a stream gives `items` after `start`, and the rest of them after each of their cursors. */
export async function expectToResume(client, name, selection, start, items) {
  const socket = await client.connect();
  for (const [index, after] of [start, ...items.map(({ cursor }) => cursor)].slice(0, -1).entries()) {
    const resumed = await socket.subscribe(`${name}(after: "${after}") { ${selection} }`);
    expect(await resumed.take(items.length - index)).toEqual(items.slice(index));
  }
}
