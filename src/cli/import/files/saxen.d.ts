// saxen comes without types. These are the parts in use.
declare module 'saxen' {
  type Decode = (text: string) => string;

  export class Parser {
    on(event: 'openTag', hook: (name: string, attributes: () => Record<string, string>, decode: Decode) => void): void;
    on(event: 'closeTag' | 'cdata', hook: (nameOrText: string) => void): void;
    on(event: 'text', hook: (text: string, decode: Decode) => void): void;
    on(event: 'error' | 'warn', hook: (error: Error) => void): void;
    parse(xml: string): void;
  }
}
