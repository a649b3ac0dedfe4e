import { formatCount } from '../../platform/errors.js';
import { Unreadable } from './document.js';

const maxTextChars = 20_000_000;

export const needsPassword = () =>
  new Unreadable('The file is protected by a password. Save a copy without one, and upload that.');

export const damaged = (what: string, cause?: unknown) =>
  new Unreadable(`The ${what} is damaged or incomplete. Save or export it again, and upload that.`, {
    cause,
  });

export const unsupported = (what: string, cure = 'Convert it to PDF, DOCX, XLSX, PPTX or text.') =>
  new Unreadable(`The file is ${what}, which is an unsupported type. ${cure}`);

/** Counts text as it is read, so that a small file that repeats itself fails before it fills the memory. */
export class TextBudget {
  #chars = 0;

  spend(chars: number): void {
    this.#chars += chars;
    if (this.#chars > maxTextChars)
      throw new Unreadable(
        `The file has more text than the limit of ${formatCount(maxTextChars)} characters. Split it into smaller files.`,
      );
  }
}
