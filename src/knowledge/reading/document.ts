export type FileType = 'pdf' | 'docx' | 'xlsx' | 'pptx' | 'csv' | 'html' | 'markdown' | 'json' | 'text';

/** A piece of a document, in reading order. */
export type Block = {
  /** The page or the slide, from 1. */
  readonly page?: number;
  /** The white space before it, where that is the file's own. Otherwise a blank line. */
  readonly gap?: string;
} & (
  | { readonly kind: 'heading'; readonly level: number; readonly text: string }
  | { readonly kind: 'paragraph'; readonly text: string }
  | {
      readonly kind: 'table';
      readonly header?: readonly string[];
      readonly rows: readonly (readonly string[])[];
    }
);

/** What a file says, whatever its format. */
export interface Document {
  readonly type: FileType;
  readonly blocks: readonly Block[];
  /** 0 for a type that has no pages. */
  readonly pageCount: number;
  /** What could not be read, in words for the file's owner. */
  readonly warnings: readonly string[];
}

/** The file itself is at fault, so reading it again would not help. The message names the cause, and the cure. */
export class Unreadable extends Error {}

/** A stretch of a document's text. Only white space lies between one chunk and the next. */
export interface Chunk {
  readonly start: number;
  readonly end: number;
  /** For a chunk that begins within a table: the table's header, and a line break. */
  readonly repeated: string;
  /** 0 if the document has no pages. */
  readonly page: number;
  /** The headings above it, joined by ` > `. */
  readonly heading: string;
}
