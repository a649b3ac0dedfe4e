import { hash } from 'node:crypto';
import { invalidField } from '../platform/errors.js';
import { type Channel, keyOf, type Position } from './store/store.js';

/** Writes and reads one channel's cursors. Each carries a mark of its channel, to catch a mix-up. */
export class Cursors {
  readonly #mark: string;

  constructor(channel: Channel) {
    this.#mark = hash('sha256', keyOf(channel), 'hex').slice(0, 8);
  }

  format({ epoch, sequence }: Position): string {
    return `${epoch.toString(36)}.${sequence.toString(36)}.${this.#mark}`;
  }

  parse(cursor: string): Position {
    const [, epoch = '', sequence = '', mark] =
      /^([0-9a-z]{1,11})\.([0-9a-z]{1,11})\.([0-9a-f]{8})$/.exec(cursor) ?? [];
    const position = { epoch: Number.parseInt(epoch, 36), sequence: Number.parseInt(sequence, 36) };
    if (!Number.isSafeInteger(position.epoch) || !Number.isSafeInteger(position.sequence)) {
      throw invalidField(
        'cursor',
        'is not one that Tail gave out. Send it unchanged, or none to start over.',
      );
    }
    if (mark !== this.#mark) throw invalidField('cursor', 'belongs to another channel.');
    return position;
  }
}
