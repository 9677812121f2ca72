import { Parser } from 'saxen';

export type Attributes = Partial<Record<string, string>>;

/** Names come without the prefix of their namespace. */
export interface Visitor {
  readonly open?: (name: string, attributes: Attributes) => void;
  /** `text` is what stands in the element, if it has no children. */
  readonly close?: (name: string, text: string) => void;
}

/** Passes over the XML once and builds no tree. No entity that a document defines is expanded. */
export function walkXml(xml: string, { open, close }: Visitor): void {
  const parser = new Parser();
  let text = '';
  parser.on('openTag', (name, written, decode) => {
    const attributes: Attributes = {};
    for (const [key, value] of Object.entries(written()))
      if (!key.startsWith('xmlns')) attributes[localName(key)] = decode(value);
    text = '';
    open?.(localName(name), attributes);
  });
  parser.on('text', (piece, decode) => (text += decode(piece)));
  parser.on('cdata', (piece) => (text += piece));
  parser.on('closeTag', (name) => close?.(localName(name), text));
  parser.on('error', (error) => {
    throw error;
  });
  parser.parse(xml);
}

/** The attributes of each element of this name. */
export function elementsOf(xml: string, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  walkXml(xml, { open: (name, attributes) => name === wanted && found.push(attributes) });
  return found;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
