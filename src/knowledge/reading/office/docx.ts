import { toOneLine } from '../cleaning.js';
import type { Block, Document } from '../document.js';
import { TextBudget } from '../faults.js';
import { isForLayout, spreadCells, textOf, toSpan, toTable } from '../tables.js';
import { type Archive, partsOf } from './archive.js';
import { isOn, Styles } from './docx-styles.js';
import { Numbering } from './numbering.js';
import { attribute, child, childrenOf, descendants, type Element, setting } from './xml.js';

const maxHeadingChars = 300;
// Besides deletions: properties, which have tabs of their own, and the small print of ruby.
const unread = new Set(['del', 'moveFrom', 'pPr', 'rPr', 'sdtPr', 'rt']);
const characters = new Map([
  ['tab', '\t'],
  ['ptab', '\t'],
  ['br', '\n'],
  ['cr', '\n'],
  ['noBreakHyphen', '-'],
]);

interface Context {
  readonly styles: Styles;
  readonly numbering: Numbering;
  /** By the name of the element that refers to one, and its id. */
  readonly notes: Map<string, Element>;
  readonly budget: TextBudget;
}

export async function readDocx(archive: Archive, main: string): Promise<Document> {
  const relationships = await archive.relationshipsOf(main);
  const collect = async (type: string, ...names: string[]) => {
    const parts = partsOf(relationships, type);
    const found: Element[][] = [];
    for (const part of parts.length ? parts : [`word/${type}.xml`])
      found.push(await archive.collect(part, ...names));
    return found.flat();
  };
  const notes = [...(await collect('footnotes', 'footnote')), ...(await collect('endnotes', 'endnote'))];
  const context: Context = {
    styles: new Styles(await collect('styles', 'style')),
    numbering: new Numbering(await collect('numbering', 'abstractNum', 'num')),
    notes: new Map(notes.map((note) => [`${note.name}Reference ${attribute(note, 'id')}`, note])),
    budget: new TextBudget(),
  };
  const body = new Story(context);
  await archive.scan(
    main,
    (_, parent) => parent === 'body',
    (element) => body.add(element),
  );
  const headers = readMargins(await collect('header', 'hdr'), context);
  const footers = readMargins(await collect('footer', 'ftr'), context);
  const diagrams = (await collect('diagramData', 'p')).map((paragraph) =>
    textOf(readStory(paragraph, context)),
  );
  const blocks: Block[] = [
    ...headers,
    ...body.finish(),
    { kind: 'paragraph', text: diagrams.filter(Boolean).join('\n') },
    ...footers,
  ];
  const warnings = partsOf(relationships, 'aFChunk').length
    ? ['It embeds another document, which was not read. Saving it in Word merges the two.']
    : [];
  return { type: 'docx', blocks, pageCount: 0, warnings };
}

/** Each once, though sections repeat them, and none that only numbers the page. */
function readMargins(margins: readonly Element[], context: Context): Block[] {
  const texts = margins.flatMap((margin) =>
    readStory(margin, context).map((block) => toOneLine(textOf([block]))),
  );
  const lines = [...new Set(texts)].filter((text) => !/^(?:page|of|[\d\s/|–-])*$/i.test(text));
  return [{ kind: 'paragraph', text: lines.join('\n') }];
}

function readStory(element: Element, context: Context): Block[] {
  const story = new Story(context);
  story.add(element);
  return story.finish();
}

/** A flow of paragraphs and tables: the body, a cell, a note or a text box. */
class Story {
  readonly #context: Context;
  readonly #blocks: Block[] = [];
  /** Notes and text boxes, which follow the paragraph that they belong to. */
  #asides: Block[] = [];
  #text = '';

  constructor(context: Context) {
    this.#context = context;
  }

  add(element: Element): void {
    if (element.name === 'p') this.#addParagraph(element);
    else if (element.name === 'tbl') this.#addTable(element);
    else if (!unread.has(element.name)) for (const each of childrenOf(element)) this.add(each);
  }

  finish(): Block[] {
    this.#endParagraph('', undefined);
    return this.#blocks;
  }

  #addParagraph(paragraph: Element): void {
    const { styles, numbering } = this.#context;
    this.#addRuns(paragraph);
    // With its mark deleted, a paragraph runs on into the next.
    if (child(paragraph, 'pPr', 'rPr', 'del') || child(paragraph, 'pPr', 'rPr', 'moveFrom')) return;
    const listId = styles.find(paragraph, 'numPr', 'numId');
    const label = listId ? numbering.next(listId, Number(styles.find(paragraph, 'numPr', 'ilvl') ?? 0)) : '';
    this.#endParagraph(label, styles.headingLevelOf(paragraph));
  }

  #endParagraph(label: string, level: number | undefined): void {
    if (this.#text.trim()) {
      this.#context.budget.spend(label.length);
      const text = `${label} ${this.#text.trim()}`.trim();
      const isHeading = level !== undefined && text.length <= maxHeadingChars;
      this.#blocks.push(isHeading ? { kind: 'heading', level, text } : { kind: 'paragraph', text });
    }
    for (const block of this.#asides) this.#blocks.push(block);
    this.#asides = [];
    this.#text = '';
  }

  #addRuns(parent: Element): void {
    const { notes, budget } = this.#context;
    for (const element of childrenOf(parent)) {
      const { name } = element;
      if (unread.has(name) || (name === 'r' && isOn(element, 'rPr', 'vanish'))) continue;
      if (name === 't') {
        budget.spend(element.text.length);
        this.#text += element.text;
      } else if (name === 'txbxContent' || name === 'txBody') this.#addAside(element);
      else if (name === 'footnoteReference' || name === 'endnoteReference') {
        const key = `${name} ${attribute(element, 'id')}`;
        const note = notes.get(key);
        notes.delete(key);
        if (note) this.#addAside(note);
      } else {
        this.#text += characters.get(name) ?? '';
        this.#addRuns(element);
      }
    }
  }

  #addAside(element: Element): void {
    for (const block of readStory(element, this.#context)) this.#asides.push(block);
  }

  #addTable(table: Element): void {
    const rows = descendants(table, 'tr')
      .filter((row) => !child(row, 'trPr', 'del'))
      .map((row) => this.#readRow(row));
    if (isForLayout(rows)) {
      for (const block of rows.flat().flatMap(({ blocks }) => blocks)) this.#blocks.push(block);
      return;
    }
    // A cell that is merged with the one above is there, but empty.
    const above = new Map<number, string>();
    const cells = rows.map((row) =>
      row.map(({ blocks, column, columns, isContinued }) => {
        const text = textOf(blocks) || (isContinued && above.get(column)) || '';
        above.set(column, text);
        return { text, columns, rows: 1 };
      }),
    );
    this.#blocks.push(toTable(spreadCells(cells, this.#context.budget)));
  }

  #readRow(row: Element) {
    let next = Number(setting(row, 'trPr', 'gridBefore')) || 0;
    const indent = next > 0 ? [{ blocks: [], column: 0, columns: next, isContinued: false }] : [];
    const cells = descendants(row, 'tc').map((cell) => {
      const [column, columns] = [next, toSpan(setting(cell, 'tcPr', 'gridSpan'))];
      next += columns;
      const isContinued = !!child(cell, 'tcPr', 'vMerge') && setting(cell, 'tcPr', 'vMerge') !== 'restart';
      return { blocks: readStory(cell, this.#context), column, columns, isContinued };
    });
    return [...indent, ...cells];
  }
}
