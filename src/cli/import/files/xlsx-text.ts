import { walkXml } from './xml.ts';

/** Gathers a text from its runs, without the phonetic guides that Japanese workbooks add. */
export class RichText {
  #text = '';
  #run = '';

  close(name: string, text: string): void {
    if (name === 'rPh') this.#run = '';
    if (name !== 't') return;
    this.#text += this.#run;
    this.#run = text;
  }

  take(): string {
    const text = this.#text + this.#run;
    this.#text = this.#run = '';
    return unescaped(text);
  }
}

/** `_x000D_` is how a workbook writes a character that XML cannot hold. */
export function unescaped(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export function readSharedTexts(xml: string | undefined): string[] {
  const [texts, current] = [[] as string[], new RichText()];
  const close = (name: string, text: string): void => {
    if (name === 'si') texts.push(current.take());
    else current.close(name, text);
  };
  if (xml !== undefined) walkXml(xml, { close });
  return texts;
}
