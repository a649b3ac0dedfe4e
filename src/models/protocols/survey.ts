import { expandedBytesOf } from '../calls/schema-size.js';
import type { Contents } from '../calls/tokens.js';
import type { Target } from '../choosing/choice.js';
import { refused, toText } from './bodies.js';

/** A provider explains a tool of its own design, such as a shell or a screen, in a prompt of its own. */
const tokensPerDesignedTool = 8000;
const maxDepth = 8;

/** Adds up what a request that is passed on costs beyond, or short of, its bytes. */
export class Survey {
  #extraBytes = 0;
  #images = 0;
  #items = 0;
  #hasTools = false;
  #linkField: string | undefined;

  /** @param depth how many items it lies within */
  addItem(field: string, depth: number): void {
    if (depth > maxDepth) throw refused(field, 'it is nested too deeply');
    this.#items++;
  }

  /** @param data its content, if the request holds that; otherwise it is a link */
  addImage(field: string, data: unknown): void {
    this.#images++;
    if (typeof data === 'string') this.#extraBytes -= data.length;
    else this.#linkField ??= field;
  }

  addSchema(schema: unknown): void {
    const text = toText(schema);
    this.#hasTools ||= text !== '';
    this.#extraBytes += expandedBytesOf(text) - Buffer.byteLength(text);
  }

  /** For what the provider writes out again where the request only names it. */
  addBytes(count: number): void {
    this.#extraBytes += count;
  }

  addDesignedTool(): void {
    this.#hasTools = true;
    this.#extraBytes += tokensPerDesignedTool;
  }

  contentsFor({ isAtOwnAddress }: Target, body: string): Contents {
    if (this.#linkField && !isAtOwnAddress)
      throw refused(
        this.#linkField,
        "this model's server may stand in a private network, and is given no links. Send the image itself",
      );
    const bytes = Buffer.byteLength(body) + this.#extraBytes;
    return { bytes, images: this.#images, items: this.#items, hasTools: this.#hasTools };
  }
}
