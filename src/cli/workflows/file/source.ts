import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  LineCounter,
  type ParsedNode,
  parseDocument,
  type Scalar,
  type YAMLError,
  type YAMLMap,
} from 'yaml';
import { Mistake, printable } from '../../output.js';

/** An alias within what it names has no end, and aliases of aliases multiply. */
const maxAliases = 500;

export const quoteIt = 'Put the text in quotes, or on lines of its own after "|".';

const tabs = 'This line is indented with a tab, which YAML does not allow. Indent with spaces.';
const noBreakSpace = 'This line has a no-break space, as from a web page. Type a plain space there.';
const noKey = 'This line is not "key: value". Check its indentation, and the space after its colon.';
const explanations: Partial<Record<YAMLError['code'], string>> = {
  BLOCK_AS_IMPLICIT_KEY: `A text here has ": " in it, or the next line is indented too far. ${quoteIt}`,
  MULTIPLE_DOCS: 'A second document begins here. A file has one recipe.',
  MULTILINE_IMPLICIT_KEY: noKey,
  TAB_AS_INDENT: tabs,
  BAD_DQ_ESCAPE: 'Within double quotes a backslash begins an escape. Use single quotes, or write it twice.',
};
const mayBeText: readonly YAMLError['code'][] = [
  'UNEXPECTED_TOKEN',
  'BAD_SCALAR_START',
  'TAG_RESOLVE_FAILED',
];

export interface Entry {
  readonly name: string;
  readonly key: ParsedNode;
  /** Nothing for a key that stands alone. */
  readonly value: ParsedNode | undefined;
}

/** A YAML file that has no fault of syntax, and where its parts are. */
export class Source {
  readonly root: ParsedNode | undefined;
  readonly #document: Document.Parsed;
  readonly #lines = new LineCounter();
  #aliasCount = 0;

  constructor(
    private readonly name: string,
    private readonly text: string,
  ) {
    this.#document = parseDocument(text, {
      schema: 'core',
      lineCounter: this.#lines,
      prettyErrors: false,
      // The library would take the keys 1.1 and 1.10 for the same.
      uniqueKeys: false,
    });
    const [fault] = [...this.#document.errors, ...this.#document.warnings];
    if (fault) throw new Mistake(`${this.#placeAt(fault.pos[0])}: ${printable(this.#explain(fault))}`);
    this.root = this.resolve(this.#document.contents);
  }

  placeOf(node: ParsedNode): string {
    return this.#placeAt(node.range[0]);
  }

  mistake(node: ParsedNode, problem: string): Mistake {
    return new Mistake(`${this.placeOf(node)}: ${printable(problem)}`);
  }

  /** Follows an alias, and gives nothing where nothing is written. */
  resolve(node: ParsedNode | null): ParsedNode | undefined {
    if (!node || (isScalar(node) && node.type === 'PLAIN' && node.source === '')) return undefined;
    if (!isAlias(node)) return node;
    if (++this.#aliasCount > maxAliases)
      throw this.mistake(node, `Aliases are used more than ${maxAliases} times, or one is within itself.`);
    const target = node.resolve(this.#document);
    if (!target) throw this.mistake(node, `*${node.source} names no anchor. ${quoteIt}`);
    return this.resolve(target as ParsedNode);
  }

  /** With those that `<<` merges in. */
  entriesOf(map: YAMLMap.Parsed): Entry[] {
    const [own, merged] = [new Map<string, Entry>(), [] as Entry[]];
    for (const { key, value: written } of map.items) {
      if (!isScalar(key)) throw this.mistake(key, `A key must be a name. ${quoteIt}`);
      const [name, value] = [key.source, this.resolve(written)];
      if (name.startsWith('\u00a0')) throw this.mistake(key, noBreakSpace);
      if (own.has(name)) throw this.mistake(key, `${name} is given twice.`);
      if (name === '<<' && isMap(value)) merged.push(...this.entriesOf(value));
      else own.set(name, { name, key, value });
    }
    return [...merged.filter(({ name }) => !own.has(name)), ...own.values()];
  }

  /** As it is written: `no`, `1.10` and `007` stay what they are. */
  textOf(scalar: Scalar.Parsed): string {
    const rest = this.text.slice(scalar.range[1], scalar.range[2]);
    const lost = scalar.type === 'PLAIN' && /^[ \t]+(#[^\s#]\S*)/.exec(rest)?.[1];
    if (lost)
      throw this.mistake(
        scalar,
        `${lost} would begin a comment. Put the text in quotes, or a space after the # of a comment.`,
      );
    if (scalar.anchor && scalar.type === 'PLAIN' && !this.text.includes(`*${scalar.anchor}`))
      throw this.mistake(scalar, `&${scalar.anchor} would be an anchor, and no part of the text. ${quoteIt}`);
    return scalar.source;
  }

  #placeAt(offset: number): string {
    return `${this.name}, line ${this.#lines.linePos(offset).line}`;
  }

  #explain({ code, message, pos }: YAMLError): string {
    const start = this.#lines.lineStarts[this.#lines.linePos(pos[0]).line - 1];
    const [line = ''] = this.text.slice(start).split('\n', 1);
    if (/^ *\t/.test(line)) return tabs;
    if (/^[ -]*(\w+:)?\u00a0/.test(line)) return noBreakSpace;
    if (line.startsWith('```')) return 'This line is Markdown, not YAML. Take out the lines with ```.';
    if (message.startsWith('Implicit map keys')) return noKey;
    return explanations[code] ?? `${message}.${mayBeText.includes(code) ? ` ${quoteIt}` : ''}`;
  }
}
