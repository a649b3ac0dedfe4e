// What is typed goes to the browser's storage at once, and leaves it only when the server has it.
import { Code } from '@connectrpc/connect';
import { type Document, DocumentService } from '../../../gen/mandate/documents/v1/document_pb.js';
import { call, refresh } from '../api/calls.js';
import { hasCode } from '../api/errors.js';

const { saveDocument, getDocument, listVersions, listDocuments } = DocumentService.method;
const autosaveMs = 30_000;

export interface Text {
  readonly title: string;
  readonly contentJson: string;
}

export interface DraftState extends Text {
  readonly status: 'saved' | 'unsaved' | 'saving' | 'failed' | 'conflict';
  /** The server's, which the text builds on. */
  readonly version: number;
  /** Rises when the text is replaced by anything but typing. */
  readonly generation: number;
  readonly error?: unknown;
  /** It was typed in another tab, which has not saved it. */
  readonly isRecovered?: boolean;
}

type Kept = Text & { readonly version: number; readonly atMs: number };

const textOf = ({ title, contentJson }: Text): Text => ({ title, contentJson });
const isSame = (one: Text, other: Text) => one.title === other.title && one.contentJson === other.contentJson;

/** One tab's text of one document, and how far it is from being saved. */
export class Draft {
  state: DraftState;
  /** The browser's storage is full, so closing the tab would lose the text. */
  isAtRisk = false;
  readonly #id: string;
  /** Its own, so that two tabs cannot overwrite each other's. */
  readonly #key: string;
  /** Where the recovered text lies, and what lay there. */
  #source: [key: string, stored: string] | undefined;
  /** Its tab may be open after all, and save it. */
  readonly #recovered: Text | undefined;
  readonly #listeners = new Set<() => void>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #saves: Promise<unknown> = Promise.resolve();

  constructor(userId: string, document: Document) {
    const prefix = prefixOf(userId, document.id);
    [this.#id, this.#key] = [document.id, prefix + Math.random()];
    const [found] = findKept(prefix, document);
    this.#source = found && [found.key, found.stored];
    this.#recovered = found?.kept;
    const { version } = found?.kept ?? document;
    const status = !found ? 'saved' : version === document.version ? 'unsaved' : 'conflict';
    this.state = {
      ...textOf(found?.kept ?? document),
      version,
      status,
      generation: 0,
      isRecovered: Boolean(found),
    };
    if (status === 'unsaved') this.#schedule();
  }

  subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  change(change: Partial<Text>): void {
    this.#set({ ...change, ...(this.state.status === 'saved' && { status: 'unsaved' }) });
    this.#keep();
    this.#schedule();
  }

  /** Says whether the server has the text now. It never rejects. */
  save(): Promise<boolean> {
    return this.#inTurn(() => (this.state.status === 'conflict' ? false : this.#send(this.state.version)));
  }

  /** Ends a conflict. Whichever text is put on top, the other is in the history. */
  resolve(winner: 'mine' | 'theirs'): Promise<boolean> {
    return this.#inTurn(async () => {
      const { document: theirs } = await call(getDocument, { id: this.#id });
      if (!theirs || !(await this.#send(theirs.version))) return false;
      if (winner === 'mine' || this.state.status !== 'saved') return true;
      const { document } = await call(saveDocument, {
        ...textOf(theirs),
        id: this.#id,
        baseVersion: this.state.version,
      });
      if (document && this.state.status === 'saved') this.replaceWith(document);
      return true;
    });
  }

  /** Gives up what is not saved. */
  replaceWith(document: Document): void {
    this.#forget();
    const { version } = document;
    this.#set({
      ...textOf(document),
      version,
      status: 'saved',
      generation: this.state.generation + 1,
      error: undefined,
      isRecovered: false,
    });
    void refresh(getDocument, listVersions);
  }

  #inTurn(work: () => Promise<boolean> | boolean): Promise<boolean> {
    const done = this.#saves.then(work);
    this.#saves = done.catch(() => {});
    return done;
  }

  async #send(baseVersion: number): Promise<boolean> {
    if (this.state.status === 'saved') return true;
    const sent = textOf(this.state);
    this.#unschedule();
    this.#set({ status: 'saving' });
    try {
      const document = await this.#store(sent, baseVersion);
      const isCurrent = isSame(sent, this.state);
      this.#set({
        version: document?.version,
        status: isCurrent ? 'saved' : 'unsaved',
        error: undefined,
        isRecovered: false,
      });
      if (isCurrent) this.#forget();
      else this.#keep();
      return true;
    } catch (error) {
      this.#set({ status: hasCode(error, Code.Aborted) ? 'conflict' : 'failed', error });
      if (this.#listeners.size > 0) this.#schedule();
      return false;
    } finally {
      void refresh(getDocument, listVersions, listDocuments);
    }
  }

  /** A newer version is no conflict if it has this very text, or the one that this builds on. */
  async #store(text: Text, baseVersion: number): Promise<Document | undefined> {
    const save = async (base: number) =>
      (await call(saveDocument, { ...text, id: this.#id, baseVersion: base })).document;
    try {
      return await save(baseVersion);
    } catch (error) {
      if (!hasCode(error, Code.Aborted)) throw error;
      const { document: newer } = await call(getDocument, { id: this.#id });
      if (newer && isSame(newer, text)) return newer;
      if (newer && this.#recovered && isSame(newer, this.#recovered)) return save(newer.version);
      throw error;
    }
  }

  #schedule(): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      void this.save();
    }, autosaveMs);
  }

  #unschedule(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #keep(): void {
    const kept: Kept = { ...textOf(this.state), version: this.state.version, atMs: Date.now() };
    try {
      localStorage.setItem(this.#key, JSON.stringify(kept));
      this.isAtRisk = false;
      this.#dropSource();
    } catch {
      this.isAtRisk = true;
    }
  }

  #forget(): void {
    this.#unschedule();
    localStorage.removeItem(this.#key);
    this.#dropSource();
    this.isAtRisk = false;
  }

  /** Unless its tab is still open, and has typed on. */
  #dropSource(): void {
    const [key = '', stored] = this.#source ?? [];
    if (localStorage.getItem(key) === stored) localStorage.removeItem(key);
    this.#source = undefined;
  }

  #set(change: Partial<DraftState>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.#listeners) listener();
  }
}

function prefixOf(userId: string, documentId: string): string {
  return `mandate.draft.${userId}.${documentId}.`;
}

/** The texts that tabs have left behind, newest first. */
function readKept(prefix: string) {
  return Object.entries<string>(localStorage)
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, stored]) => ({ key, stored, kept: JSON.parse(stored) as Kept }))
    .sort((one, other) => other.kept.atMs - one.kept.atMs);
}

/** It drops those that did reach the server. */
function findKept(prefix: string, document: Document) {
  const all = readKept(prefix);
  for (const { key, kept } of all) if (isSame(kept, document)) localStorage.removeItem(key);
  return all.filter(({ kept }) => !isSame(kept, document));
}

/** For a document that can no longer be opened. */
export function findStranded(userId: string, documentId: string): Text | undefined {
  return readKept(prefixOf(userId, documentId))[0]?.kept;
}
