import { posix } from 'node:path';
import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { Unreadable } from '../document.js';
import { needsPassword } from '../faults.js';
import { attribute, buildElements, type Element } from './xml.js';

const maxUnpackedBytes = 256 * 2 ** 20;

export interface Relationship {
  /** The last word of its URI, such as `slide`. */
  readonly type: string;
  readonly part: string;
}

export type Relationships = ReadonlyMap<string, Relationship>;

/** The zip of an Office file. Its parts' names are compared without case, as Office does. */
export class Archive {
  readonly #zip: ZipFile;
  readonly #entries = new Map<string, Entry>();

  private constructor(zip: ZipFile) {
    this.#zip = zip;
  }

  static async open(bytes: Buffer): Promise<Archive> {
    const archive = new Archive(await fromBufferPromise(bytes, { validateEntrySizes: false }));
    for await (const entry of archive.#zip.eachEntry())
      archive.#entries.set(entry.fileName.toLowerCase(), entry);
    return archive;
  }

  has(part: string): boolean {
    return this.#entries.has(part.toLowerCase());
  }

  /** Unpacks everything once and keeps nothing, since the sizes that a zip states may be false. */
  async checkSize(): Promise<void> {
    let bytes = 0;
    for (const entry of this.#entries.values()) {
      if (entry.isEncrypted()) throw needsPassword();
      try {
        for await (const piece of await this.#zip.openReadStreamPromise(entry)) {
          bytes += piece.length;
          if (bytes > maxUnpackedBytes) break;
        }
      } catch {
        // A damaged picture costs no text, and a part that is needed fails when it is read.
      }
      if (bytes > maxUnpackedBytes)
        throw new Unreadable(
          `The file is an archive that unpacks past the limit of ${maxUnpackedBytes / 2 ** 20} MiB. Split it into smaller files.`,
        );
    }
  }

  /** Gives each outermost element that is wanted, so that a large part is never in memory whole. */
  async scan(
    part: string,
    isWanted: (name: string, parent: string | undefined) => boolean,
    take: (element: Element) => void,
  ): Promise<void> {
    const entry = this.#entries.get(part.toLowerCase());
    if (!entry) throw new Error(`The part ${part} is missing.`);
    const parser = new SaxesParser({ xmlns: false, position: false });
    buildElements(parser, isWanted, take);
    let decoder: TextDecoder | undefined;
    let checksum = 0;
    for await (const piece of await this.#zip.openReadStreamPromise(entry)) {
      decoder ??= new TextDecoder(piece[0] === 0xff ? 'utf-16le' : piece[0] === 0xfe ? 'utf-16be' : 'utf-8');
      checksum = crc32(piece, checksum);
      // Some exporters write control characters that XML forbids.
      parser.write(decoder.decode(piece, { stream: true }).replace(/[^\P{Cc}\t\n\r]/gu, ' '));
    }
    parser.close();
    if (checksum !== entry.crc32) throw new Error(`The part ${part} fails its checksum.`);
  }

  /** The outermost elements of these names, or none if there is no such part. */
  async collect(part: string | undefined, ...names: string[]): Promise<Element[]> {
    const found: Element[] = [];
    if (part && this.has(part))
      await this.scan(
        part,
        (name) => names.includes(name),
        (element) => found.push(element),
      );
    return found;
  }

  /** By id. Those of the archive itself are under the empty name. */
  async relationshipsOf(part: string): Promise<Relationships> {
    const folder = posix.dirname(part);
    const list = posix.join(folder, '_rels', `${posix.basename(part)}.rels`);
    const found = new Map<string, Relationship>();
    for (const element of await this.collect(list, 'Relationship')) {
      const target = (attribute(element, 'Target') ?? '').replaceAll('\\', '/');
      found.set(attribute(element, 'Id') ?? '', {
        type: posix.basename(attribute(element, 'Type') ?? ''),
        part: posix.resolve('/', folder, target).slice(1),
      });
    }
    return found;
  }
}

export function partsOf(relationships: Relationships, type: string): string[] {
  return [
    ...new Set([...relationships.values()].filter((each) => each.type === type).map(({ part }) => part)),
  ];
}
