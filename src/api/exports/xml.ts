/** Elements by name, in their order. A list repeats its element, and null or undefined leaves it out. */
export interface Elements {
  readonly [name: string]: Content | readonly Content[];
}

type Content = string | number | Elements | null | undefined;

export const XML = 'application/xml; charset=utf-8';

/** What XML 1.0 cannot hold, even as a reference. */
const FORBIDDEN = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
/** Markup, and the white space that a parser would change or that would break a record's line. */
const SPECIAL = /[&<>\t\n\r]/g;

export function xml(elements: Elements): string {
  return Object.entries(elements)
    .flatMap(([name, contents]) => [contents].flat().map((content) => element(name, content)))
    .join('');
}

function element(name: string, content: Content): string {
  if (content == null) return '';
  return `<${name}>${typeof content === 'object' ? xml(content) : escape(String(content))}</${name}>`;
}

function escape(text: string): string {
  return text.replace(FORBIDDEN, '\uFFFD').replace(SPECIAL, (character) => `&#${character.charCodeAt(0)};`);
}
