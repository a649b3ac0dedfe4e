import { Parser } from 'htmlparser2';
import { toOneLine } from '../cleaning.js';
import type { Block } from '../document.js';
import { TextBudget } from '../faults.js';
import { isForLayout, spreadCells, textOf, toSpan, toTable } from '../tables.js';

type Attributes = Record<string, string>;

interface HtmlCell {
  readonly blocks: Block[];
  readonly columns: number;
  readonly rows: number;
}

const unseen = new Set('script style template svg iframe noembed noframes datalist rt rp xml'.split(' '));
const lineTags = new Set('br li dt dd option'.split(' '));
const blockTags = new Set(
  `address article aside blockquote body caption center details div dl fieldset figcaption figure footer form
  header hr legend main nav p section summary`.split(/\s+/),
);
const spacedTags = new Set('button label input select textarea img td th'.split(' '));

export function readHtml(html: string): Block[] {
  const page = new Page();
  const closers: ((() => void) | undefined)[] = [];
  const parser = new Parser(
    {
      onopentag: (name, attributes) => closers.push(page.open(name, attributes)),
      onclosetag: () => closers.pop()?.(),
      ontext: (text) => page.write(text),
    },
    { recognizeSelfClosing: /^\s*<\?xml/.test(html) },
  );
  parser.end(html);
  return page.finish();
}

class Page {
  readonly #budget = new TextBudget();
  readonly #lists: { next: number | undefined }[] = [];
  readonly #tables: HtmlCell[][][] = [];
  #blocks: Block[] = [];
  #text: string[] = [];
  #title = '';
  #marker = '';
  #level = 0;
  #isHidden = false;
  #isPreformatted = false;

  write(text: string): void {
    if (this.#isHidden) return;
    if (this.#marker && text.trim()) {
      this.#text.push(this.#marker);
      this.#marker = '';
    }
    this.#text.push(this.#isPreformatted ? text : text.replace(/\s+/g, ' '));
  }

  /** Gives what to do when the element closes. */
  open(name: string, attributes: Attributes): (() => void) | undefined {
    if (this.#isHidden) return undefined;
    if (isHidden(name, attributes)) return this.#hide();
    if (/^h[1-6]$/.test(name)) return this.#openHeading(Number(name[1]));
    if (name === 'title') return this.#openTitle();
    if (name === 'pre') return this.#openPreformatted();
    if (name === 'ul' || name === 'ol') return this.#openList(name === 'ol', attributes);
    if (name === 'table') return this.#openTable();
    if (name === 'tr') this.#tables.at(-1)?.push([]);
    if ((name === 'td' || name === 'th') && this.#tables.length) return this.#openCell(attributes);
    if (name === 'li') this.#numberItem(attributes);
    if (name === 'img' && attributes.alt) this.write(` ${attributes.alt}`);
    if (lineTags.has(name)) this.#text.push('\n');
    if (spacedTags.has(name)) return () => this.write(' ');
    if (!blockTags.has(name)) return undefined;
    const part = () => (this.#level ? this.write(' ') : this.#flush());
    part();
    return part;
  }

  finish(): Block[] {
    this.#flush();
    const [first] = this.#blocks;
    // A title alone is the shell of a page that scripts would fill.
    if (!first || textOf([first]) === this.#title) return this.#blocks;
    return [{ kind: 'heading', level: 1, text: this.#title }, ...this.#blocks];
  }

  #flush(): void {
    const written = this.#text.join('');
    this.#text = [];
    if (!written.trim()) return;
    if (this.#level) this.#blocks.push({ kind: 'heading', level: this.#level, text: toOneLine(written) });
    else if (this.#isPreformatted)
      this.#blocks.push({ kind: 'paragraph', text: written.replace(/^\n+/, '') });
    else {
      const text = written
        .split('\n')
        .map(toOneLine)
        .join('\n')
        .replace(/\n{3,}/g, '\n\n')
        .trim();
      this.#blocks.push({ kind: 'paragraph', text });
    }
  }

  #hide(): () => void {
    this.#isHidden = true;
    return () => {
      this.#isHidden = false;
    };
  }

  #openTitle(): () => void {
    this.#flush();
    return () => {
      this.#title ||= toOneLine(this.#text.join(''));
      this.#text = [];
    };
  }

  #openHeading(level: number): () => void {
    this.#flush();
    this.#level = level;
    return () => {
      this.#flush();
      this.#level = 0;
    };
  }

  #openPreformatted(): () => void {
    this.#flush();
    this.#isPreformatted = true;
    return () => {
      this.#flush();
      this.#isPreformatted = false;
    };
  }

  #openList(isOrdered: boolean, { start }: Attributes): () => void {
    if (!this.#lists.length) this.#flush();
    this.#lists.push({ next: isOrdered ? Number(start) || 1 : undefined });
    return () => {
      this.#lists.pop();
      this.#marker = '';
      if (!this.#lists.length) this.#flush();
    };
  }

  #numberItem({ value }: Attributes): void {
    const list = this.#lists.at(-1);
    this.#marker = '- ';
    if (list?.next === undefined) return;
    const number = Number(value) || list.next;
    list.next = number + 1;
    this.#marker = `${number}. `;
  }

  #openTable(): () => void {
    this.#flush();
    const rows: HtmlCell[][] = [[]];
    this.#tables.push(rows);
    return () => {
      this.#flush();
      this.#tables.pop();
      const hasTables = rows.flat().some(({ blocks }) => blocks.some(({ kind }) => kind === 'table'));
      if (hasTables || isForLayout(rows)) {
        for (const block of rows.flat().flatMap(({ blocks }) => blocks)) this.#blocks.push(block);
        return;
      }
      const cells = rows.map((row) => row.map((cell) => ({ ...cell, text: textOf(cell.blocks) })));
      const spread = spreadCells(cells, this.#budget);
      if (spread.some((row) => row.some(Boolean))) this.#blocks.push(toTable(spread));
    };
  }

  #openCell({ colspan, rowspan }: Attributes): () => void {
    this.#flush();
    const outer = this.#blocks;
    this.#blocks = [];
    const cell = { blocks: this.#blocks, columns: toSpan(colspan), rows: toSpan(rowspan) };
    this.#tables.at(-1)?.at(-1)?.push(cell);
    return () => {
      this.#flush();
      this.#blocks = outer;
    };
  }
}

function isHidden(name: string, { hidden, style = '', class: classes = '' }: Attributes): boolean {
  // Pages hide their body until a script has run.
  if (name === 'body' || name === 'html') return false;
  const isAnchorMark = name === 'a' && /\bheaderlink\b/.test(classes);
  return (
    unseen.has(name) ||
    isAnchorMark ||
    hidden === '' ||
    hidden === 'hidden' ||
    /display\s*:\s*none/i.test(style)
  );
}
