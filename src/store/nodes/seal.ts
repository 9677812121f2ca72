import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';

const CIPHER = 'aes-256-gcm';
const SENDER_BYTES = 10;
const COUNT_BYTES = 6;
const HEADER_BYTES = SENDER_BYTES + COUNT_BYTES;
const TAG_BYTES = 16;

export function newSealKey(): string {
  return randomBytes(32).toString('hex');
}

/**
 * Postgres lets every role that can connect listen and notify. So what nodes tell each other is encrypted with a key
 * that only a reader of the venue's tables has, and numbered, so that a message that is sent again is dropped.
 */
export class Seal {
  readonly #key: Buffer;
  readonly #sender = randomBytes(SENDER_BYTES);
  readonly #lastOpened = new Map<string, number>();
  #count = 0;

  constructor(key: string) {
    this.#key = Buffer.from(key, 'hex');
  }

  close(channel: string, content: Buffer): Buffer {
    const header = Buffer.concat([this.#sender], HEADER_BYTES);
    header.writeUIntBE(++this.#count, SENDER_BYTES, COUNT_BYTES);
    const cipher = createCipheriv(CIPHER, this.#key, header).setAAD(Buffer.from(channel));
    const encrypted = [cipher.update(content), cipher.final()];
    return Buffer.concat([header, cipher.getAuthTag(), ...encrypted]);
  }

  /** None if no node has sent it on this channel, or if it has come before. */
  open(channel: string, sealed: Buffer): Buffer | undefined {
    try {
      const header = sealed.subarray(0, HEADER_BYTES);
      const decipher = createDecipheriv(CIPHER, this.#key, header, { authTagLength: TAG_BYTES });
      decipher.setAAD(Buffer.from(channel)).setAuthTag(sealed.subarray(HEADER_BYTES, HEADER_BYTES + TAG_BYTES));
      const content = Buffer.concat([decipher.update(sealed.subarray(HEADER_BYTES + TAG_BYTES)), decipher.final()]);
      const [sender, count] = [header.toString('hex', 0, SENDER_BYTES), header.readUIntBE(SENDER_BYTES, COUNT_BYTES)];
      if (count <= (this.#lastOpened.get(sender) ?? 0)) return undefined;
      this.#lastOpened.set(sender, count);
      return content;
    } catch {
      return undefined;
    }
  }
}
